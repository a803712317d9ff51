// Writing several files so that either all of them change or none does.
#pragma once

#include <string>
#include <vector>

namespace shieldsynth {

struct OutputFile {
  std::string path;  ///< `-` is standard output.
  std::string content;
};

/// Writes each file beside its target and renames them once all are complete. Symbolic links are
/// followed; devices and pipes are written in place, before any rename. Throws `Status::error`.
void write_files(const std::vector<OutputFile>& files);

}  // namespace shieldsynth
