// The circuit and each part's observers side by side, with an alarm for each claim.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "methods.hpp"

namespace shieldsynth::check {

struct JudgedPart {
  Specification specification;
  Rulebook* book;
  RuleSet fallback;
  bool with_game = false;  ///< Else only a breach counts as wrong.

  [[nodiscard]] std::vector<std::string> names_of(const RuleSet& rules) const {
    std::vector<std::string> names;
    for (const std::size_t rule : rules) names.push_back(specification.rules[rule].name);
    return names;
  }
};

std::vector<JudgedPart> judged_parts(const Trial& trial, std::vector<Specification> cut);
Verdict proved_by_induction(const Specification& whole, const std::vector<JudgedPart>& parts);

class Miter {
 public:
  /// What a part makes of a step as it is sent. Whether it errs is known only with its game.
  struct Watch {
    Literal illegal = kLow;
    Literal misstep = kLow;  ///< The design's output is wrong.
    Literal errs = kLow;
    Literal errs_once_broken = kLow;  ///< By the fallback rules.
    std::vector<std::size_t> claims;  ///< Indices of the bench's.
  };

  /// The parts must outlive it.
  Miter(const Trial& trial, const std::vector<JudgedPart>& parts);

  [[nodiscard]] Question question() const;
  [[nodiscard]] Refutation refutation(const sat::Run& run) const;

  /// For a shield with goals: an output may be changed only if it is wrong, or while `late` holds.
  void excuse_while(Literal late);

  Bench& bench() { return bench_; }
  [[nodiscard]] const std::vector<Watch>& watches() const { return watches_; }
  /// Of the parts' latches and signals, for diagrams.
  [[nodiscard]] const Wires& order() const { return order_; }
  /// Whether an assumption was broken in an earlier step, and whether one is by now.
  [[nodiscard]] Literal was_broken() const { return was_broken_; }
  [[nodiscard]] Literal broken() const { return broken_; }

 private:
  void add(const JudgedPart& part);

  Bench bench_;
  bool assumes_;
  Wires missteps_;
  Wires illegal_;
  Wires order_;
  std::size_t transparency_ = 0;  ///< The index of its claim.
  std::vector<Topic> topics_;
  std::vector<Watch> watches_;
  std::map<std::size_t, const JudgedPart*> dooms_;  ///< By claim.
  Literal was_broken_ = kLow;
  Literal broken_ = kLow;
};

}  // namespace shieldsynth::check
