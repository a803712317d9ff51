// Where the tests find the program and their data.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace shieldsynth::test {

/// The `shieldsynth` program of this build.
std::string program();
/// A path in the repository.
std::string source_path(const std::string& relative);
/// A path in the folder `shared` beside the repository, which holds published files, if it is
/// there.
std::optional<std::string> shared_path(const std::string& relative);

}  // namespace shieldsynth::test
