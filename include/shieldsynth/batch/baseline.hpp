// Stored results that later runs must not fall behind.
#pragma once

#include <map>
#include <string>

#include "shieldsynth/batch/outcome.hpp"

namespace shieldsynth {

/// By job name. Only the status, the language, `states`, `k` and `l` are kept.
using Baseline = std::map<std::string, JobOutcome>;

/// Throws `Status::error` with the place of the fault.
Baseline parse_baseline(const Source& source);

/// One line a job, in order of name, so that a change shows well in a diff.
std::string baseline_json(const std::vector<JobOutcome>& jobs);

/// Adds a problem for a changed status or language, and for a greater `k` or `l`.
void compare_with_baseline(const JobOutcome& before, JobOutcome& now);

}  // namespace shieldsynth
