// The command `check`: whether a specification can be met, why not, and what in it has no effect.
#pragma once

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Solves the recovery game only if the job's kind or bound could fail. Makes no files, and throws
/// nothing, as `run_job`.
JobResult run_inspection(const Job& job, const Context& context);

}  // namespace shieldsynth
