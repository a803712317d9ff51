// One whole simulation, from files to files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Where a simulation's letters come from.
struct Stimulus {
  std::string trace;  ///< CSV or VCD; `-` is standard input. Empty for a random design.
  std::uint64_t steps = 0;
  double error_rate = 0.05;
  std::uint64_t seed = 1;
  std::optional<Source> text;  ///< A trace that is in no file, in place of `trace`.
  std::string scope;           ///< Of a VCD; empty to find it.
};

/// Builds the job's shield and runs it. The job's outputs have the formats `csv`, `vcd`, `html` and
/// `table` (or `txt`). They are written as the run goes, so standard output has had most of its
/// rows by the end; files wait for `write_files`. An output with no path is kept whole as its
/// file's `content`. Throws nothing, as `run_job`.
JobResult run_simulation(const Job& job, const Stimulus& stimulus, const Context& context);

}  // namespace shieldsynth
