#include "real_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

RealRun::RealRun(const Shield& shield)
    : on_numbers_(shield),
      has_cases_(
          std::ranges::any_of(shield.specification.signals, is_cut_into_cases, &Signal::type)),
      ports_(shield.specification.signals) {
  on_numbers_.specification.signals = as_numbers(shield.specification.signals);
}

bool RealRun::shows_numbers(const std::string& format) const {
  // A dump of fixed-point signals is that of the hardware, and can be read back.
  return has_cases_ || !equal_ignoring_case(format, "vcd");
}

void RealRun::raise(std::string_view flag) {
  const std::vector<Flag>& flags = on_numbers_.circuit.flags;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    if (flags[i].role == Flag::Role::status && flags[i].name == flag) in_codes_.flags[i] = true;
  }
}

void RealRun::step(Simulator& simulator, const Values& numbers) {
  in_codes_ = simulator.step(ports_.codes_of(numbers));
  if (ports_.lost_input()) {
    ++lost_steps_;
    in_codes_.assumption_broken = true;
    raise(kAssumptionBroken);
  }
  if (ports_.mended_output() && !in_codes_.deviating) {
    ++mended_steps_;
    in_codes_.deviating = true;
    in_codes_.allowed = false;
    in_codes_.reason = "an output is no number in its range";
    raise(kDeviating);
  }
  in_numbers_ = in_codes_;
  in_numbers_.design = numbers;
  in_numbers_.corrected = ports_.sent(in_codes_.corrected);
}

std::string RealRun::summary() const {
  if (lost_steps_ == 0) return "";
  return fmt::format("In {} an input was NaN, and was read as its last number.\n",
                     counted(lost_steps_, "step"));
}

}  // namespace shieldsynth
