#include "branches.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "operators.hpp"

namespace shieldsynth::hdl {
namespace {

/// Whether each value of `subject` matches one of `patterns`, judged from bit `from` on. It may
/// say no when `effort` runs out.
bool covers_all(const Word& subject, const std::vector<const Word*>& patterns, std::size_t from,
                std::size_t& effort) {
  if (patterns.empty() || effort < patterns.size()) return false;
  effort -= patterns.size();
  const auto is_open = [&](const Word* pattern) { return (*pattern)[from] == kAnyBit; };
  const auto settled = [&](const Word* pattern) {
    return is_open(pattern) || (subject[from] <= kOne && (*pattern)[from] == subject[from]);
  };
  while (from < subject.size() && std::ranges::all_of(patterns, settled)) ++from;
  if (from == subject.size()) return true;
  for (const Bit value : {kZero, kOne}) {
    if (subject[from] == negated(value)) continue;
    std::vector<const Word*> matching;
    for (const Word* pattern : patterns) {
      if (is_open(pattern) || (*pattern)[from] == value) matching.push_back(pattern);
    }
    if (!covers_all(subject, matching, from + 1, effort)) return false;
  }
  return true;
}

class BranchReader {
 public:
  BranchReader(RtlilReader& reader, Logic& logic) : reader_(reader), logic_(logic) {}

  /// Later assignments override earlier ones.
  Assignments body() {
    scopes_.emplace_back();
    while (reader_.keyword() == "assign" || reader_.keyword() == "switch") {
      if (reader_.keyword() == "switch") {
        read_switch();
      } else {
        const Word nets = reader_.signal();
        const Word values = reader_.signal();
        for (std::size_t n = 0; n < nets.size(); ++n) scopes_.back()[nets[n]] = values.at(n);
      }
      reader_.advance();
    }
    Assignments made(scopes_.back().begin(), scopes_.back().end());
    scopes_.pop_back();
    return made;
  }

 private:
  struct Branch {
    Bit taken = kZero;  ///< It matches, and none before it does.
    Assignments assignments;
  };

  [[nodiscard]] std::optional<Bit> present_value(Bit net) const {
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      if (const auto found = scope->find(net); found != scope->end()) return found->second;
    }
    return std::nullopt;
  }

  Bit matches(Word subject, Word pattern) {
    if (pattern.size() != subject.size()) reader_.fail();
    for (std::size_t n = 0; n < pattern.size(); ++n) {
      if (pattern[n] == kAnyBit || subject[n] == kAnyBit) pattern[n] = subject[n] = kZero;
    }
    return words_equal(logic_, subject, pattern);
  }

  void read_switch() {
    const Attributes promises = reader_.attributes();
    const Word subject = reader_.signal();
    std::vector<Branch> branches;
    std::vector<Word> patterns;
    Bit matched = kZero;
    Bit spoiled = kZero;
    for (reader_.advance(); reader_.keyword() == "case";) {
      const bool is_default = !reader_.has_more();
      const bool is_needless = is_default && is_complete(subject, patterns);
      // Yosys adds a default to each case that has none, and that one has no place.
      if (is_default && !is_needless && promises.full_case && reader_.attributes().place.empty()) {
        spoiled = logic_.either(spoiled, negated(matched));
      }
      Bit match = is_default ? kOne : kZero;
      while (reader_.has_more()) {
        match = logic_.either(match, matches(subject, patterns.emplace_back(reader_.signal())));
        if (reader_.has_more()) reader_.word();
      }
      if (promises.parallel_case && !is_default) {
        spoiled = logic_.either(spoiled, logic_.both(match, matched));
      }
      const Bit taken = logic_.both(match, negated(matched));
      spoiled = logic_.either(spoiled, logic_.doubt({&taken, 1}));
      matched = logic_.either(matched, match);
      reader_.advance();
      Assignments assignments = body();
      if (taken != kZero && !is_needless) branches.push_back({taken, std::move(assignments)});
    }
    if (reader_.keyword() != "end") reader_.fail();
    merge(branches, matched == kOne, spoiled);
  }

  /// A complete case needs no default, and is no latch without one.
  static bool is_complete(const Word& subject, const std::vector<Word>& patterns) {
    std::vector<const Word*> all;
    all.reserve(patterns.size());
    for (const Word& pattern : patterns) all.push_back(&pattern);
    std::size_t effort = 100'000 + 64 * patterns.size();
    return covers_all(subject, all, 0, effort);
  }

  /// Linear in what the branches assign. `exhaustive` says that one of them is always taken.
  void merge(const std::vector<Branch>& branches, bool exhaustive, Bit spoiled) {
    std::map<Bit, Assignments> ways;  // By net: when it gets which value.
    for (const Branch& branch : branches) {
      for (const auto& [net, value] : branch.assignments)
        ways[net].emplace_back(branch.taken, value);
    }
    for (const auto& [net, choices] : ways) {
      // A net with no value so far is a temporary, which is read only where it is assigned.
      Bit value = choices.back().second;
      if (!exhaustive || choices.size() < branches.size())
        value = present_value(net).value_or(value);
      for (auto way = choices.rbegin(); way != choices.rend(); ++way) {
        value = logic_.choice(way->first, way->second, value);
      }
      scopes_.back()[net] = logic_.spoiled(value, spoiled);
    }
  }

  RtlilReader& reader_;
  Logic& logic_;
  std::vector<std::map<Bit, Bit>> scopes_;  ///< What each open branch has assigned so far.
};

}  // namespace

Assignments read_branches(RtlilReader& reader, Logic& logic) {
  return BranchReader(reader, logic).body();
}

}  // namespace shieldsynth::hdl
