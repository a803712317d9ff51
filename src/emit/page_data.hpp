// What the page's script needs to know of a shield and a run, as JSON.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/explain/simulator.hpp"

namespace shieldsynth {

/// ASCII with no `<`, so that no name can end the element that holds it. `run` may be null.
std::string page_data(const Shield& shield, const RecordedRun* run, const PortOptions& options,
                      const Context& context);

}  // namespace shieldsynth
