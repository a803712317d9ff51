// The checker's two uses: on a shield's file, and on a shield that has just been built.
#pragma once

#include <string>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Proves the file against the job's specification, port options and `max_k`. A refutation is
/// written to each of the job's outputs, whose formats are `csv` and `vcd`; so, unlike `run_job`,
/// this has files only when the status is `refuted`. Throws nothing.
JobResult run_verification(const Job& job, const std::string& shield_path, const Context& context);

/// Proves the shield's netlist, with the `k` and the fallback rules that it claims, and says so in
/// the report. Throws `Status::internal` if the checker disagrees with the synthesis.
void verify_built_shield(const Shield& built, const PortOptions& ports, const Context& context,
                         Report& report);

}  // namespace shieldsynth
