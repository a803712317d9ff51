// One run of one job: the work of the child process, and what its parent makes of how it ended.
#pragma once

#include "record.hpp"
#include "shieldsynth/batch/children.hpp"

namespace shieldsynth {

inline constexpr std::string_view kReportJson = "report.json";

struct Attempt {
  Record record;
  std::vector<OutputFile> files;  ///< The shields and the report, by their bare names.
};

/// Changes the working folder to the manifest's, so that reports are the same from wherever a batch
/// is run. It writes nothing, so a child that is killed or outlives its parent can spoil nothing.
std::vector<std::string> work_in_child(const std::filesystem::path& folder, const BatchJob& job,
                                       const Limits& limits);

/// The attempt that `work_in_child` sent, or one whose report says why it sent none.
Attempt attempt_from(const BatchJob& job, const Limits& limits, ChildEnd end);

}  // namespace shieldsynth
