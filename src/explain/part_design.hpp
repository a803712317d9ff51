// The random design of one part.
#pragma once

#include <memory>
#include <random>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// A step is `draw`, perhaps `err`, and `advance`. A letter has a value for each signal of the
/// part.
class PartDesign {
 public:
  virtual ~PartDesign() = default;

  /// The design of a part that is alike, which shares what has been solved.
  [[nodiscard]] virtual std::unique_ptr<PartDesign> twin() const = 0;
  /// Sets the inputs that are `open` so that they keep the assumptions, and outputs that are right
  /// where the design believes it is.
  virtual void draw(Values& letter, const std::vector<bool>& open, std::mt19937_64& random) = 0;
  /// Makes the outputs wrong, if it finds any such. The design goes on as if it had not.
  virtual bool err(Values& letter, std::mt19937_64& random) = 0;
  /// Takes the shield's answer.
  virtual void advance(const Values& corrected) = 0;
};

/// From 0 up to 1. The standard's distributions differ between libraries, and a seed must mean one
/// trace.
inline double random_fraction(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11U) * 0x1p-53;
}

/// Any value of the type, each as likely.
void draw_value(const SignalType& type, Bits& value, std::mt19937_64& random);

/// The argument must outlive the design and its twins.
std::unique_ptr<PartDesign> design_on_automaton(const ExplicitShield& tables);
std::unique_ptr<PartDesign> design_on_words(const ShieldPart& part, const Context& context);

}  // namespace shieldsynth
