#include "accesses.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace shieldsynth::hdl {
namespace {

class StatementWalker {
 public:
  StatementWalker(const Tokens& tokens, std::size_t begin, const TaskOutputs& tasks)
      : tokens_(tokens), tasks_(tasks), at_(begin) {}

  Accesses walk() {
    statement();
    found_.end = at_;
    return std::move(found_);
  }

 private:
  using Names = std::set<std::string_view>;
  using NamedBit = std::pair<std::string_view, std::string_view>;
  static constexpr unsigned kMaxNesting = 2000;

  /// The number in `name[3]`, or nothing.
  [[nodiscard]] std::string_view bit_at(std::size_t name) const {
    const bool is_bit =
        tokens_[name + 1] == "[" && tokens_[name + 3] == "]" && !tokens_.is_name(name + 2);
    return is_bit ? tokens_[name + 2] : "";
  }

  void read(std::size_t begin, std::size_t end) {
    for (std::size_t n = begin; n < end; ++n) {
      if (!tokens_.is_name(n) || tokens_[n - 1] == ".") continue;
      if (!assigned_.contains(tokens_[n])) {
        found_.reads.push_back(n);
        first_reads_.emplace(tokens_[n], n);
      }
      if (tokens_[n + 1] != "[" || !bit_at(n).empty())
        bit_reads_.emplace(NamedBit(tokens_[n], bit_at(n)), n);
    }
  }

  void write(std::size_t target) {
    const std::string_view name = tokens_[target];
    const std::string_view bit = bit_at(target);
    if (bit.empty()) {
      if (first_reads_.contains(name)) found_.stale.push_back(first_reads_[name]);
    } else if (!written_.contains({name, ""}) && !written_.contains({name, bit})) {
      for (const NamedBit& part : {NamedBit(name, bit), NamedBit(name, "")}) {
        if (bit_reads_.contains(part)) found_.stale.push_back(bit_reads_[part]);
      }
    }
    written_.emplace(name, bit);
    found_.blocking.emplace(name, target);
    if (assigned_.insert(name).second) trail_.push_back(name);
  }

  void call(std::size_t task) {
    read(task, task + 1);
    std::vector<std::size_t> results;
    std::size_t argument = task + 2;
    for (const bool is_output : tasks_.at(tokens_[task])) {
      const std::size_t end = tokens_.find(argument, " , ; ");
      if (is_output) results.push_back(argument);
      read(is_output ? argument + 1 : argument, end);
      argument = end + 1;
    }
    for (const std::size_t result : results) write(result);
  }

  void read_brackets() {
    const std::size_t begin = std::exchange(at_, tokens_.after(at_));
    read(begin, at_);
  }

  /// An assignment, a declaration or a call, with its semicolon or closing bracket.
  void simple() {
    const std::size_t end = tokens_.find(at_, " ; ");
    const std::size_t begin = std::exchange(at_, end + 1);
    if (tokens_[begin].starts_with('$')) return;
    if (tasks_.contains(tokens_[begin])) return call(begin);
    const bool declares = tokens_.is(begin, kDeclarationWords);
    const std::size_t sign = tokens_.find(begin, " = <= ; ");
    if (sign == end && !declares) return;
    read(sign, end);
    std::vector<std::size_t> targets;
    for (std::size_t n = begin; n < sign; n = tokens_[n] == "[" ? tokens_.after(n) : n + 1) {
      if (tokens_[n] == "[") read(n, tokens_.after(n));
      if (tokens_.is_name(n) && tokens_[n - 1] != ".") targets.push_back(n);
    }
    for (const std::size_t target : targets) {
      if (declares) found_.locals.insert(tokens_[target]);
      if (tokens_[sign] == "<=") found_.nonblocking.emplace(tokens_[target], target);
      if (tokens_[sign] != "=") continue;
      if (tokens_.is(sign - 1, " + - * & | ^ ")) read(target, target + 1);
      write(target);
    }
  }

  /// Walks one of several alternatives, and keeps in `common` what all so far have assigned.
  void alternative(std::optional<Names>& common) {
    const std::size_t mark = trail_.size();
    statement();
    Names kept;
    for (; trail_.size() > mark; trail_.pop_back()) {
      assigned_.erase(trail_.back());
      if (!common || common->contains(trail_.back())) kept.insert(trail_.back());
    }
    common = std::move(kept);
  }

  void adopt(const std::optional<Names>& common) {
    for (const std::string_view name : common.value_or(Names())) {
      if (assigned_.insert(name).second) trail_.push_back(name);
    }
  }

  void conditional() {
    std::optional<Names> common;
    while (tokens_[at_] == "if") {
      ++at_;
      read_brackets();
      alternative(common);
      if (tokens_[at_] != "else") return;
      ++at_;
    }
    alternative(common);
    adopt(common);
  }

  void selection() {
    ++at_;
    read_brackets();
    std::optional<Names> common;
    while (at_ < tokens_.size() && tokens_[at_] != "endcase") {
      if (tokens_[at_] == "default") {
        at_ += tokens_[at_ + 1] == ":" ? 2 : 1;
      } else {
        const std::size_t begin = std::exchange(at_, tokens_.find(at_, " : ") + 1);
        read(begin, at_);
      }
      alternative(common);
    }
    ++at_;
    adopt(common);
  }

  void skip_label() {
    if (tokens_[at_] == ":") at_ += 2;
  }

  void block() {
    ++at_;
    skip_label();
    while (at_ < tokens_.size() && tokens_[at_] != "end") statement();
    ++at_;
    skip_label();
  }

  void loop() {
    const bool counts = tokens_[at_++] == "for";
    const std::size_t body = tokens_.after(at_);
    ++at_;
    if (counts) simple();
    read(at_, body);
    at_ = body;
    statement();
  }

  void statement() {
    if (tokens_.is_name(at_) && tokens_[at_ + 1] == ":" && tokens_[at_] != "begin") at_ += 2;
    while (tokens_.is(at_, " # @ ")) at_ = tokens_.after(at_ + 1);
    if (tokens_.is(at_, " unique unique0 priority ")) ++at_;
    if (nesting_ == kMaxNesting) return simple();
    ++nesting_;
    if (tokens_[at_] == "begin") {
      block();
    } else if (tokens_[at_] == "if") {
      conditional();
    } else if (tokens_.is(at_, " case casez casex ")) {
      selection();
    } else if (tokens_.is(at_, " for while repeat ")) {
      loop();
    } else {
      simple();
    }
    --nesting_;
  }

  const Tokens& tokens_;
  const TaskOutputs& tasks_;
  std::size_t at_;
  unsigned nesting_ = 0;
  Accesses found_;
  std::map<std::string_view, std::size_t> first_reads_;  ///< Of `found_.reads`.
  std::map<NamedBit, std::size_t> bit_reads_;  ///< The first of each bit, and of each whole name.
  std::set<NamedBit> written_;                 ///< Earlier in the text.
  Names assigned_;                             ///< On every way to here.
  std::vector<std::string_view> trail_;        ///< The same names, oldest first.
};

}  // namespace

Accesses accesses_of(const Tokens& tokens, std::size_t begin, const TaskOutputs& tasks) {
  return StatementWalker(tokens, begin, tasks).walk();
}

}  // namespace shieldsynth::hdl
