// Runs a simulator on doubles, as the C header and the Python module run their shield.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "shieldsynth/explain/simulator.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

class RealRun {
 public:
  explicit RealRun(const Shield& shield);

  /// The shield with the signals of `as_numbers`, for naming and spelling the columns of a run.
  [[nodiscard]] const Shield& on_numbers() const { return on_numbers_; }
  /// Whether a file of this format shows the numbers, rather than the codes.
  [[nodiscard]] bool shows_numbers(const std::string& format) const;
  [[nodiscard]] RealPorts& ports() { return ports_; }

  void step(Simulator& simulator, const Values& numbers);
  /// The step just taken.
  [[nodiscard]] const SimulatedStep& in_codes() const { return in_codes_; }
  [[nodiscard]] const SimulatedStep& in_numbers() const { return in_numbers_; }

  /// The deviations that the simulator did not see.
  [[nodiscard]] std::uint64_t mended_steps() const { return mended_steps_; }
  /// A line on the inputs that were NaN, if any.
  [[nodiscard]] std::string summary() const;

 private:
  void raise(std::string_view flag);

  Shield on_numbers_;
  bool has_cases_;
  RealPorts ports_;
  SimulatedStep in_codes_;
  SimulatedStep in_numbers_;
  std::uint64_t mended_steps_ = 0;
  std::uint64_t lost_steps_ = 0;
};

}  // namespace shieldsynth
