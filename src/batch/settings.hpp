// The keys of a manifest that both `defaults` and a job can have.
#pragma once

#include <string>
#include <vector>

#include "json_tree.hpp"
#include "shieldsynth/batch/manifest.hpp"

namespace shieldsynth {

/// A job with no key applied.
BatchJob default_job();

/// Applies one member. If its key is unknown, the error names `other_keys` too.
void apply_setting(const JsonValue& member, BatchJob& job, std::vector<std::string> other_keys);

/// All that decides a job's results, but for its limits and what its files hold.
std::string describe_options(const Job& job);

}  // namespace shieldsynth
