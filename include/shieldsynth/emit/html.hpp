// One self-contained page that describes a shield, shows a run and lets the reader play the design.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "shieldsynth/explain/simulator.hpp"

namespace shieldsynth {

/// Of the options it heeds `module` and `suffix`. Needs no netlist.
std::string emit_html(const ExplicitShield& shield, const PortOptions& options);

/// The same page, opened on a run of the shield.
std::string emit_run_html(const ExplicitShield& shield, const RecordedRun& run,
                          const PortOptions& options = {});

}  // namespace shieldsynth
