#include "shieldsynth/base/output_paths.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <map>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

std::optional<int> descriptor_spelled(std::string_view path) {
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    int number = 0;
    const auto result = std::from_chars(path.begin() + folder.size(), path.end(), number);
    if (result.ec == std::errc() && result.ptr == path.end()) return number;
  }
  return std::nullopt;
}

/// Equal for all names of one file. Empty for a device, which any number may read and write.
std::string file_identity(const std::string& path, std::optional<int> descriptor) {
  struct stat info {};
  if ((descriptor ? fstat(*descriptor, &info) : stat(path.c_str(), &info)) != 0) {
    std::error_code ignored;
    const std::filesystem::path whole = std::filesystem::absolute(follow_links(path), ignored);
    return descriptor ? "" : std::filesystem::weakly_canonical(whole, ignored).string();
  }
  if (S_ISREG(info.st_mode)) return fmt::format("{}:{}", info.st_dev, info.st_ino);
  return descriptor ? fmt::format("descriptor {}", *descriptor) : "";
}

}  // namespace

std::filesystem::path follow_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int hops = 0; hops < kMostLinks && !descriptor_spelled(path.native()) &&
                     std::filesystem::is_symlink(path, ignored);
       ++hops) {
    path = path.parent_path() / std::filesystem::read_symlink(path, ignored);
  }
  return path;
}

std::optional<int> named_descriptor(const std::string& path) {
  return path == "-" ? STDOUT_FILENO : descriptor_spelled(follow_links(path).native());
}

void refuse_clashes(std::span<const std::string> outputs, const FileDigests& inputs) {
  const auto refuse = [](const std::string& output, const std::string& message) {
    throw Error(Status::error, message, {output == "-" ? "<stdout>" : output});
  };
  std::map<std::string, const std::string*> written;
  for (const std::string& output : outputs) {
    const std::string identity = file_identity(output, named_descriptor(output));
    if (identity.empty()) continue;
    if (const auto [first, fresh] = written.emplace(identity, &output); !fresh) {
      refuse(output, *first->second == output
                         ? "this output is named twice"
                         : "this output is named twice, also as " + in_quotes(*first->second));
    }
  }
  if (written.empty()) return;
  for (const auto& [input, digest] : inputs) {
    const auto descriptor = input == "-" ? std::optional(STDIN_FILENO) : std::nullopt;
    if (const auto output = written.find(file_identity(input, descriptor));
        output != written.end()) {
      refuse(*output->second, fmt::format("this output is also the input {}, which would be lost",
                                          in_quotes(input)));
    }
  }
}

}  // namespace shieldsynth
