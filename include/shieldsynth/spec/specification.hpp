// A specification as plain data: its signals, formulas and settings, with no automaton built.
//
// The readers of this module give one from files of the language, `.dfa`, HOA, AIGER and Verilog.
// They look up names and check types, and do nothing whose cost grows with the states of a rule.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/base/kind.hpp"
#include "shieldsynth/signals/signal.hpp"
#include "shieldsynth/spec/rule.hpp"

namespace shieldsynth {

/// A `var`. Its value may read any variable under `prev`, and else only earlier ones. A rule
/// `ValidCodes` goes with each integer one; any other always has a value of its type.
struct ComputedVariable {
  Signal signal;  ///< Its name, type and `from`.
  std::string text;
  Term value;
};

/// A `prefer` statement, about one step.
struct Preference {
  std::string name;
  std::string text;
  Location where;
  Term condition;
};

/// A `goal`, or a *promise*: an `assume` of the same form. It demands that `met` holds again and
/// again. For `always f -> eventually g`, that is where no `f` up to now still waits for its `g`.
struct Goal {
  std::string name;
  std::string text;
  Location where;
  Term met;                    ///< About one step.
  std::uint64_t patience = 0;  ///< It is overdue after more unmet steps in a row than this.
};

/// A `latch` statement.
struct FaultLatch {
  std::string name;
  std::optional<std::string> until;  ///< A Boolean input.
  Location where;
};

struct Specification {
  std::vector<Signal> signals;  ///< The ports: inputs first, each kind in order of declaration.
  std::vector<ComputedVariable> variables;
  std::vector<FaultLatch> latches;
  std::vector<Rule> rules;  ///< By `RuleKind`, then in the order written.
  std::vector<Rule> assumptions;
  std::vector<Goal> goals;
  std::vector<Goal> promises;
  std::vector<Preference> preferences;
  std::vector<std::string> priority;  ///< Outputs, the most important first.

  std::optional<Kind> kind;  ///< The default that a `kind` statement gives.
  bool split = false;
  bool resume = false;

  /// The files named by the caller, then those that they refer to.
  std::vector<std::string> files;
  /// The texts that the rules point into.
  std::shared_ptr<const std::vector<Source>> sources;

  /// The signals before this index are the inputs.
  [[nodiscard]] std::size_t input_count() const;
  [[nodiscard]] std::size_t bit_count(Direction direction) const;
};

/// Whether it has a preference, a safe value or a priority.
bool is_steered(const Specification& specification);

/// Whether some rule, not counting assumptions, is a `CircuitRule`.
bool has_circuit_rule(const Specification& specification);

/// Throws `Status::error` if it has goals and `kind` is not the permissive one.
void check_kind(const Specification& specification, Kind kind);

/// As a game sees it: each latch is one more input, after the others, that may do anything.
Specification with_latches_as_inputs(Specification specification);

}  // namespace shieldsynth
