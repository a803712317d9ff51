// Tells what a file holds from its start, so that an output does not replace somebody's work.
#pragma once

#include <string>

namespace shieldsynth::cli {

struct ExistingFile {
  /// Such as "a specification" or "a trace". Empty if it reads as nothing that we take as input.
  std::string reads_as;
  /// It is a shield, or an earlier result of `-o`.
  bool is_result = false;
};

/// Goes by shape alone, so a part of a specification, or one with errors, counts too. `suffix` ends
/// the names of corrected outputs.
ExistingFile look_at_file(const std::string& path, const std::string& suffix);

}  // namespace shieldsynth::cli
