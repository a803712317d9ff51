// A stand-in for a trace: random inputs, and a design that errs at a given rate.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// Inputs are uniform among those that keep the assumptions. The design does not see the shield's
/// corrections: it picks uniformly among the outputs that are right in the state it believes to be
/// in, or with probability `error_rate` among those that are wrong there, if there are any. Unless
/// an assumption looks at outputs, a seed thus gives every kind of shield the same letters.
class RandomDesign {
 public:
  /// The shield must outlive the design.
  RandomDesign(const ExplicitShield& shield, double error_rate, std::uint64_t seed);

  /// Valid until the next call. Each call but the first must follow one of `observe`.
  const Letter& next();
  /// Takes the shield's answer to the last letter.
  void observe(std::span<const Code> corrected);

 private:
  /// Boolean diagrams, over codes that name values.
  struct Choices {
    Node legal;
    Node right;
    Node wrong;
  };

  Choices choices_at(StateId state);
  double uniform();
  double share(Node node, Direction drawn);
  bool draw(Node condition, Direction drawn);

  const Alphabet& alphabet_;
  const Automaton& automaton_;
  double error_rate_;
  std::mt19937_64 random_;
  Node valid_;
  HashMap<std::uint32_t, Choices> choices_;
  HashMap<std::uint32_t, double> shares_;
  StateId true_state_ = kInitialState;
  StateId believed_ = kInitialState;
  Letter letter_;
};

}  // namespace shieldsynth
