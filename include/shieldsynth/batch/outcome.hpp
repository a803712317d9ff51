// What a batch knows of its jobs once they have run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/batch/manifest.hpp"

namespace shieldsynth {

struct JobOutcome {
  std::string name;
  std::optional<Status> status;  ///< None for a job that no shard has run.
  Kind kind = Kind::admissible;
  Figure states;
  Figure k;
  Figure l;
  Figure registers;
  Figure gates;
  std::string language;  ///< The `language_hash`, where there is a shield.
  double seconds = 0;
  std::string message;  ///< Why there is no shield, in a line.

  bool reused = false;                ///< It is from an earlier run.
  std::vector<std::string> problems;  ///< How it departs from the manifest and the baseline.
};

struct BatchOutcome {
  std::string manifest;  ///< The file's base name.
  std::vector<JobOutcome> jobs;
  std::vector<std::string> gone;            ///< Jobs of the baseline that the manifest lacks.
  std::vector<std::string> missing_shards;  ///< Each as `I/N`.

  /// Jobs with a problem, and those that are gone.
  [[nodiscard]] std::size_t failures() const;
  [[nodiscard]] Status status() const { return failures() == 0 ? Status::ok : Status::regression; }
};

/// The status's name, or `missing`.
std::string_view status_text(const JobOutcome& outcome);

/// The number, or `null`.
std::string figure_text(const Figure& figure);

/// Adds a problem for each way in which the outcome is not the expected one.
void compare_with_expectation(const Expectation& expect, JobOutcome& outcome);

}  // namespace shieldsynth
