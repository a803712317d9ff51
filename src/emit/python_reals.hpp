// The part of a Python module that turns floats into codes and back, as `RealPorts` does.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// The item of `INPUTS` or `OUTPUTS` for a signal with a `RealForm`. `name` is a Python string.
std::string python_real_signal(std::span<const Signal> signals, std::size_t signal,
                               const std::string& name);

/// What the state holds after the registers, at first.
std::vector<std::string> python_first_numbers(std::span<const Signal> inputs);

/// The statement that makes the shield work on floats.
std::string python_reals_switch(std::size_t outputs, std::span<const Flag> flags);

}  // namespace shieldsynth
