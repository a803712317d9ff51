// Runs the jobs of a manifest, and judges their results.
#pragma once

#include <optional>
#include <string>

#include "shieldsynth/batch/folder_lock.hpp"
#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Every `count`th job, starting at `index`.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Reads `I/N`. Throws `Status::error`.
Shard parse_shard(std::string_view text);

struct BatchOptions {
  std::string manifest;
  std::string out_dir;
  std::string junit;
  std::string baseline;
  bool update_baseline = false;
  std::optional<Shard> shard;
  bool collect = false;  ///< Run nothing, and join what is in `out_dir`.
  bool force = false;    ///< Reuse no earlier result.
  Limits limits;         ///< The time and memory of each job, and the threads of all together.
};

/// Writes each job's folder as the job ends, and returns the summaries still to be written. The
/// status is `ok` or `regression`. Throws `Error`, before any job runs if the fault is in the
/// options, the manifest or the baseline. Takes `lock`, which the caller keeps until the
/// summaries are written.
JobResult run_batch(const BatchOptions& options, const Context& context, FolderLock& lock);

}  // namespace shieldsynth
