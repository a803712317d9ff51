// A temporary folder in which a test writes files and runs commands.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace shieldsynth::test {

struct Outcome {
  int code = 0;
  std::string out;
  std::string err;
};

std::string shell_quoted(const std::string& word);
std::string read_file(const std::filesystem::path& path);

class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the file's whole path.
  std::string write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(path(name)); }

  /// Runs a shell command in the folder, with no standard input.
  Outcome shell(const std::string& command) const;
  /// Runs our program in the folder.
  Outcome shieldsynth(const std::vector<std::string>& arguments) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace shieldsynth::test
