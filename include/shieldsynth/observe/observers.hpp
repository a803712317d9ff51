// Each rule as an observer: a few named registers, their next values, and a condition for a breach.
//
// The engines, the simulator, the checker, the page and the assertions all run these. A deadline, a
// hold and a bounded `until` take one counter, `next[n]` a shift register, and `prev(x)` a register
// that all rules share. `always a -> within[5] b` is
//
//     left : 0..5, at first 0                    breach = !b && left == 1
//     next = b ? 0 : left != 0 ? left - 1 : a ? 5 : 0
//
// since of two deadlines only the earlier matters. A formula with no such form, and an automaton
// from a file, have one register for their state and a table for its next value.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/ir/numbers.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// An observer may report a breach later than the rule's automaton does: at the step that breaks
/// the rule, and not at the first after which no trace could keep it. So a rule is kept for ever
/// exactly when no breach ever shows, and an input breaks an assumption also when a breach of that
/// one assumption is then certain. What an observer does after its breach means nothing.
struct Observer {
  ir::Id breach{};               ///< In this very step.
  std::vector<ir::Id> triggers;  ///< The condition of each of the rule's `triggers`.
};

/// A register that is 0 at rest. A step loads it with `top`, clears it, or counts it down to 0, and
/// nothing else reads it but to ask whether it is 0 or 1.
struct Counter {
  ir::Id present{};
  std::uint64_t top = 0;
};

/// A register that holds what a rule or an assumption is owed, and the value that forgets it.
struct Lapse {
  ir::Id present{};
  Bits value;
};

/// Outputs are taken to name values, which their rules `NAME_valid` see to. To ask what another
/// rule makes of a design's output, clamp that first.
struct Observers {
  /// Its inputs are the signals as sent, in order, and then the outputs as the design gave them,
  /// which only preferences read.
  ir::Module module;
  std::vector<ir::Id> sent;    ///< By signal.
  std::vector<ir::Id> design;  ///< By signal; for an input, the same as `sent`.

  // Each in the order of the specification's.
  std::vector<Observer> rules;
  std::vector<Observer> assumptions;
  std::vector<ir::Id> preferences;  ///< Each is 1 where it is met, as are the next two.
  std::vector<ir::Id> goals;
  std::vector<ir::Id> promises;
  std::vector<ir::Number> variables;

  std::vector<Counter> counters;

  /// Whether a restart may put the registers anywhere; see `restarts.hpp`.
  bool restarts = false;
  std::vector<Lapse> owed;
};

/// The specification must have no latches; see `with_latches_as_inputs`. Linear in the formulas,
/// but for those that go through an automaton. Throws `Error`.
Observers observe(const Specification& specification, const Context& context);

/// The number that `code` is read as: the nearest value of `type`.
ir::Number value_of_code(ir::Builder& builder, const SignalType& type, ir::Id code);

}  // namespace shieldsynth
