// The manifest: the jobs of a batch, and what is expected of each.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxBatchJobs = 100'000;

// The files at the top of an output folder. No job can have their names.
inline constexpr std::string_view kSummaryJson = "summary.json";
inline constexpr std::string_view kSummaryCsv = "summary.csv";
inline constexpr std::string_view kShardsJson = "shards.json";

/// A figure that a report may give as null.
using Figure = std::optional<std::uint64_t>;

struct Expectation {
  Status status = Status::ok;
  // Each is checked only if it is there.
  std::optional<Figure> states;
  std::optional<Figure> k;
  std::optional<Figure> l;
};

struct BatchJob {
  std::string name;  ///< Safe as the name of a folder, and unlike every other job's.
  Job job;           ///< It reads from the manifest's folder, and its outputs are bare file names.
  Limits limits;
  Expectation expect;
};

struct Manifest {
  std::filesystem::path folder;  ///< Empty for the working folder.
  std::vector<BatchJob> jobs;    ///< As written, and the matches of an `each` by their bytes.
};

/// Reads and checks a manifest, and throws one `Error` with all its faults. The time and memory of
/// `limits` replace those of the manifest's defaults.
Manifest load_manifest(const std::string& path, const Limits& limits, const Context& context);

}  // namespace shieldsynth
