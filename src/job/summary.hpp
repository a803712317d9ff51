// What is said to a person about a shield that has been built.
#pragma once

#include <string>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Its size, its guarantee, a line for each part, and hints on likely slips.
std::string summary_of(const Shield& shield, const Job& job, const Report& report);

}  // namespace shieldsynth
