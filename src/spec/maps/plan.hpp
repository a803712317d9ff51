// QGroundControl's plans, after "Plan File Format" in its developers' guide.
#pragma once

#include "json_file.hpp"

namespace shieldsynth {

bool is_plan(const JsonFile& file);

/// Adds the mission, the fences and the rally points.
void read_plan(const JsonFile& file, Chart& chart);

}  // namespace shieldsynth
