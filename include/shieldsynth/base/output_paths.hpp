// Where the path of an output leads, and whether two paths lead to one file.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth {

/// The end of a chain of symbolic links, which need not exist.
std::filesystem::path follow_links(std::filesystem::path path);

/// The open descriptor that `path` stands for, as `-`, `/dev/stderr` and `/dev/fd/3` do.
std::optional<int> named_descriptor(const std::string& path);

/// Throws `Status::error` if an output is also an input or another output, by whatever names.
void refuse_clashes(std::span<const std::string> outputs, const FileDigests& inputs);

}  // namespace shieldsynth
