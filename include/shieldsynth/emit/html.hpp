// One self-contained page that describes a shield, shows a run and lets the reader play the design.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/explain/simulator.hpp"

namespace shieldsynth {

/// Of the options it heeds `module` and `suffix`.
std::string emit_html(const Shield& shield, const PortOptions& options, const Context& context);

/// The same page, opened on a run of the shield. Its steps hold the values of `as_numbers`.
std::string emit_run_html(const Shield& shield, const RecordedRun& run, const PortOptions& options,
                          const Context& context);

}  // namespace shieldsynth
