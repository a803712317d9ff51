#include "support/paths.hpp"

namespace shieldsynth::test {

std::string program() { return PROGRAM; }

std::string source_path(const std::string& relative) { return SOURCE_DIR "/" + relative; }

std::optional<std::string> shared_path(const std::string& relative) {
  const std::string path = source_path("../shared/" + relative);
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

}  // namespace shieldsynth::test
