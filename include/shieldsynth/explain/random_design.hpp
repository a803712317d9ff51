// A stand-in for a trace: random inputs, and a design that errs at a given rate.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "shieldsynth/explain/simulator.hpp"

namespace shieldsynth {

/// Inputs keep the assumptions. The design does not see the shield's corrections: it picks among
/// the outputs that are right in the state it believes to be in, or with probability `error_rate`,
/// in one part, among those that are wrong there. In an explicit part all picks are uniform. Unless
/// an assumption looks at outputs or a rule at a latch, a seed gives the same letters to all
/// shields with the same parts and engines.
class RandomDesign {
 public:
  /// The shield must outlive the design.
  RandomDesign(const Shield& shield, double error_rate, std::uint64_t seed, const Context& context);
  RandomDesign(const RandomDesign&) = delete;
  RandomDesign& operator=(const RandomDesign&) = delete;
  ~RandomDesign();

  /// Valid until the next call. Each call but the first must follow one of `observe`.
  const Values& next();
  /// Takes the shield's answer to the last letter.
  void observe(const SimulatedStep& step);

 private:
  struct Part;

  void load(Part& part, const Values& letter) const;
  void store(const Part& part);

  const Specification& specification_;
  double error_rate_;
  std::mt19937_64 random_;
  std::unique_ptr<ShieldPart> whole_;  ///< The one part of a shield with a fleet.
  std::vector<Part> parts_;
  std::vector<std::size_t> unread_;  ///< The inputs that are in no part.
  Values letter_;
  Values latches_;  ///< As they will be in the next step.
};

}  // namespace shieldsynth
