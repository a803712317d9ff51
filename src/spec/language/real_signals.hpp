// The comparisons of `real` signals in all statements, and the integer signals that they make.
//
// A signal's cases are known only when every statement is read. Until then a comparison stands in
// its term as the signal with a `value`: its number here, counted from 1.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "../draft.hpp"
#include "scope.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth::language {

/// A sum of real signals, each with a factor, in the order written.
struct Linear {
  std::vector<std::pair<const DeclaredSignal*, Rational>> terms;
  Rational constant;

  bool operator==(const Linear&) const = default;
  [[nodiscard]] Linear times(const Rational& factor) const;
  [[nodiscard]] Linear plus(const Linear& other) const;
  /// With each signal once, and none whose factor is 0.
  [[nodiscard]] Linear gathered() const;
};

class RealSignals {
 public:
  /// The term for `left < right`, in which each signal is read by `op`. The difference has one
  /// signal, or inputs alone.
  Term less(const Linear& left, const Linear& right, Op op);

  /// Gives the signals their types and the comparisons their terms.
  void settle(std::vector<Draft>& drafts, SharedDraft& shared, const Scope& scope,
              const Context& context);

 private:
  struct Comparison {
    Linear left;
    Linear right;
    Linear difference;
    std::string signal;  ///< The one whose codes decide it, and the ranges of those where it holds.
    std::vector<std::pair<Integer, Integer>> ranges;

    [[nodiscard]] Rational threshold() const {
      return -difference.constant / difference.terms[0].second;
    }
  };
  using Group = std::vector<const DeclaredSignal*>;

  [[nodiscard]] std::vector<Comparison*> comparisons_of(const Group& group);
  [[nodiscard]] std::vector<Rational> thresholds_of(const DeclaredSignal& declared);
  [[nodiscard]] Group group_with(const DeclaredSignal& input) const;
  Signal& begin(const DeclaredSignal& declared, RealForm& form);
  void settle_output(const DeclaredSignal& declared);
  void settle_inputs(const Group& group, const Context& context);
  void replace_in(Term& term) const;
  void replace_in(Rule& rule) const;

  std::vector<Comparison> comparisons_;
  std::map<std::string, Signal> settled_;
};

}  // namespace shieldsynth::language
