// One whole synthesis, from files to files: what the command line and a batch both run.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/base/output_files.hpp"
#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/job/report.hpp"
#include "shieldsynth/spec/load.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

struct OutputRequest {
  std::string path;    ///< `-` is standard output.
  std::string format;  ///< An extension, without the dot.
};

struct Job {
  std::vector<std::string> specs;
  LoadOptions load;
  std::optional<Kind> kind;  ///< None for that of the specification's `kind`, or else admissible.
  std::optional<unsigned> max_k;
  PortOptions ports;
  bool verify = false;
  std::vector<OutputRequest> outputs;
  std::vector<Source> texts;  ///< More of the specification, after `specs`.
  std::optional<bool> split;  ///< None to let the specification and its size decide.
  Engine engine = Engine::automatic;
  /// Whether the report is read, and so must have the gates and the states of the whole.
  bool measures = true;
};

struct JobResult {
  Report report;
  std::vector<OutputFile> files;  ///< Not yet written. Empty unless the status is `ok`.
  std::optional<Shield> shield;   ///< That of `run_job`, if it found one.
};

/// Throws nothing: each failure is a status and diagnostics in the report.
JobResult run_job(const Job& job, const Context& context);

}  // namespace shieldsynth
