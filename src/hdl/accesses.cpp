#include "accesses.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace shieldsynth::hdl {
namespace {

class StatementWalker {
 public:
  StatementWalker(const Tokens& tokens, std::size_t begin) : tokens_(tokens), at_(begin) {}

  Accesses walk() {
    statement();
    found_.end = at_;
    return std::move(found_);
  }

 private:
  using Names = std::set<std::string_view>;
  static constexpr unsigned kMaxNesting = 2000;

  void read(std::size_t begin, std::size_t end) {
    for (std::size_t n = begin; n < end; ++n) {
      if (tokens_.is_name(n) && tokens_[n - 1] != "." && !assigned_.contains(tokens_[n])) {
        found_.reads.push_back(n);
      }
    }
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
      if (tokens_[sign] != "=") continue;
      if (tokens_.is(sign - 1, " + - * & | ^ ")) read(target, target + 1);
      found_.blocking.emplace(tokens_[target], target);
      if (assigned_.insert(tokens_[target]).second) trail_.push_back(tokens_[target]);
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
    if (++nesting_ > kMaxNesting) {
      simple();
    } else if (tokens_[at_] == "begin") {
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
  std::size_t at_;
  unsigned nesting_ = 0;
  Accesses found_;
  Names assigned_;                       ///< On every way to here.
  std::vector<std::string_view> trail_;  ///< The same names, oldest first.
};

}  // namespace

Accesses accesses_of(const Tokens& tokens, std::size_t begin) {
  return StatementWalker(tokens, begin).walk();
}

}  // namespace shieldsynth::hdl
