// A job's `record.json`: its outcome, and all that must be unchanged for it to be reused.
#pragma once

#include <map>
#include <string>

#include "shieldsynth/batch/outcome.hpp"

namespace shieldsynth {

inline constexpr std::string_view kRecordJson = "record.json";

struct Record {
  std::string options;  ///< A digest of the job's options and of our version.
  std::string limits;
  bool lasting = true;  ///< False if the same job may well end otherwise next time.
  FileDigests inputs;   ///< From the manifest's folder.
  FileDigests outputs;  ///< From the job's folder.
  JobOutcome outcome;
};

/// What `Record::options` and `Record::limits` are for this job.
std::string options_digest(const BatchJob& job);
std::string limits_text(const BatchJob& job);

std::string record_json(const Record& record);

/// Throws `Status::error`.
Record parse_record(const Source& source);

}  // namespace shieldsynth
