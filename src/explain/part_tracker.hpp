// Follows the rules of one part along a run, to tell which of them a wrong output offends.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// A step is `show`, any questions, and `advance`. All indices are the part's own. Games are solved
/// when first needed, and kept.
class PartTracker {
 public:
  virtual ~PartTracker() = default;

  /// A tracker for a part that is alike, which shares the games.
  [[nodiscard]] virtual std::unique_ptr<PartTracker> twin() const = 0;
  virtual void reset() = 0;
  /// From now on no assumption is granted, and only fallback rules are asked about.
  virtual void fall_back() = 0;
  /// What is owed lapses before this step. It has fallen back if the restart `fails`, and else no
  /// longer. A part that takes no restarts ignores it.
  virtual void restart(bool /*fails*/) {}

  /// Each has a value for each signal, and must last until `advance`.
  virtual void show(const Values& design, const Values& corrected) = 0;
  /// Without `foresee`, it may say no to an input that only makes a later breach certain.
  virtual bool breaks_assumption(std::size_t assumption, bool foresee) = 0;
  /// Of a design's output that the shield has changed.
  virtual bool is_wrong() = 0;
  /// Whether the design's output breaks the rule in this step.
  virtual bool breaks(std::size_t rule) = 0;
  /// Whether it is known to lose the game of these rules.
  virtual bool loses(const RuleIndices& rules) = 0;
  /// Moves on by the shield's output.
  virtual void advance() = 0;
};

/// The argument must outlive the tracker and its twins.
std::unique_ptr<PartTracker> track_automata(const ExplicitShield& tables);
std::unique_ptr<PartTracker> track_observers(const ShieldPart& part, const Context& context);

/// Fills in the inputs of the module of a part's observers. Any further ones stay.
void set_observed(Values& inputs, const Observers& observers, const Values& design,
                  const Values& sent);

}  // namespace shieldsynth
