#include "preparation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace shieldsynth::hdl {
namespace {

class Preparer {
 public:
  Preparer(std::string_view text, const Tokens& tokens) : text_(text), tokens_(tokens) {}

  std::string prepared() {
    for (std::size_t n = 0; n < tokens_.size(); ++n) {
      if (tokens_[n] == "module") arrays_.clear();
      if (tokens_[n][0] == '$' && tokens_.is(n, kPrintingTasks)) {
        n = blank_call(n) - 1;
      } else if (tokens_[n + 1] == "(" && tokens_.is(n, " assert assume property ")) {
        const std::size_t end = tokens_.after(n + 1);
        if (tokens_[end] == "else" && tokens_.is(end + 1, kPrintingTasks)) blank(end);
      } else if (tokens_.is_name(n) && tokens_.is(n, kDeclarationWords)) {
        note_arrays(n + 1);
      } else if (tokens_[n + 1] == "[" && tokens_[n - 1] != "." && arrays_.contains(tokens_[n])) {
        guard_indices(n);
      }
    }
    std::string result;
    std::size_t copied = 0;
    for (const auto& [offset, addition] : additions_) {
      result.append(edited_, copied, offset - copied).append(addition);
      copied = offset;
    }
    return result.append(edited_, copied);
  }

 private:
  using Bounds = std::vector<std::pair<std::string, std::string>>;  ///< Each pair in either order.
  struct Array {
    std::size_t declared_at = 0;
    Bounds bounds;
    bool is_vector = false;  ///< Only its writes need a guard.
  };

  [[nodiscard]] std::size_t offset_of(std::size_t token) const {
    return token < tokens_.size() ? tokens_[token].data() - text_.data() : text_.size();
  }

  void blank(std::size_t n) {
    edited_.replace(offset_of(n), tokens_[n].size(), tokens_[n].size(), ' ');
  }

  std::size_t blank_call(std::size_t task) {
    const std::size_t end = tokens_[task + 1] == "(" ? tokens_.after(task + 1) : task + 1;
    for (std::size_t n = task; n < end; ++n) {
      if (tokens_[n] != "\\") blank(n);
    }
    return end;
  }

  /// Of the ranges from token `n` on, which it moves past.
  Bounds read_bounds(std::size_t& n) const {
    Bounds bounds;
    for (; tokens_[n] == "["; n = tokens_.after(n)) {
      const std::size_t colon = tokens_.find(n + 1, " : ");
      const std::string first = tokens_.joined(n + 1, colon);
      if (tokens_[colon] == ":") {
        bounds.emplace_back(first, tokens_.joined(colon + 1, tokens_.after(n) - 1));
      } else {
        bounds.emplace_back("0", fmt::format("({})-1", first));
      }
    }
    return bounds;
  }

  /// `n` is after a word that starts a declaration.
  void note_arrays(std::size_t n) {
    if (tokens_.is(n, " signed unsigned ")) ++n;
    const Bounds bits = read_bounds(n);
    while (tokens_.is_name(n) && !tokens_.is(n, kDeclarationWords)) {
      const std::size_t name = n++;
      const Bounds words = read_bounds(n);
      arrays_.erase(tokens_[name]);
      if (!words.empty() || !bits.empty()) {
        arrays_[tokens_[name]] = {name, words.empty() ? bits : words, words.empty()};
      }
      n = tokens_.find(n, " , ; ");
      if (tokens_[n++] != ",") return;
    }
  }

  void guard_indices(std::size_t name) {
    const Array& array = arrays_.at(tokens_[name]);
    const bool is_written = tokens_.is(name - 1, " ; begin end endcase else ) : * ") &&
                            tokens_.is(tokens_.after(name + 1), " = <= ");
    if (name == array.declared_at || (array.is_vector && !is_written)) return;
    std::size_t open = name + 1;
    for (const auto& [first, last] : array.bounds) {
      const std::size_t close = tokens_.after(open) - 1;
      if (tokens_[open] != "[" || tokens_[close] != "]") return;
      const bool is_number = close == open + 2 && !tokens_.is_name(open + 1);
      const bool is_range = tokens_.is(tokens_.find(open + 1, " ? : +: -: "), " : +: -: ");
      if (!is_range && (!is_number || array.bounds.size() > 1)) {
        const std::string index = tokens_.joined(open + 1, close);
        additions_.emplace(
            offset_of(open) + 1,
            fmt::format("(({0})<0||{1}<({2})&&{1}<({3})||{1}>({2})&&{1}>({3}))?32'bx:$unsigned(",
                        index, fmt::format("$unsigned({})", index), first, last));
        additions_.emplace(offset_of(close), ")");
      }
      open = close + 1;
    }
  }

  std::string_view text_;
  const Tokens& tokens_;
  std::string edited_{text_};
  std::multimap<std::size_t, std::string> additions_;
  std::map<std::string_view, Array> arrays_;
};

}  // namespace

std::string prepared_for_yosys(std::string_view text, const Tokens& tokens) {
  return Preparer(text, tokens).prepared();
}

}  // namespace shieldsynth::hdl
