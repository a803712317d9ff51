// The command line as plain values. Only `arguments.cpp` sees CLI11, which is slow to compile.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/batch/batch.hpp"
#include "shieldsynth/job/job.hpp"
#include "shieldsynth/job/simulation.hpp"

namespace shieldsynth::cli {

enum class Command : std::uint8_t {
  print,  ///< `--help` or `--version`.
  synthesize,
  check,
  simulate,
  verify,
  batch,
};

struct Arguments {
  Command command = Command::synthesize;
  std::string text;  ///< What `Command::print` prints.
  Job job;           ///< Its `outputs` come from the next two.
  std::vector<std::string> output_paths;
  std::string format;
  std::string report_path;
  std::string shield_path;
  Limits limits;
  Stimulus stimulus;
  bool counts_only = false;
  BatchOptions batch;
};

/// Throws `Status::error` on bad usage, with `arguments.report_path` set if the line has one.
void parse_arguments(int argc, const char* const* argv, Arguments& arguments);

}  // namespace shieldsynth::cli
