#include "shieldsynth/base/output_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <list>
#include <system_error>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path) {
  throw Error(Status::error, "cannot write the file: " + std::generic_category().message(errno),
              {path == "-" ? "<stdout>" : path});
}

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

void write_and_close(int descriptor, const OutputFile& file) {
  if (descriptor < 0) cannot_write(file.path);
  const bool written = write_all(descriptor, file.content);
  if (close(descriptor) != 0 || !written) cannot_write(file.path);
}

fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, ignored); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

/// A complete copy beside its target, removed unless it is committed.
class StagedFile {
 public:
  StagedFile(const OutputFile& file, std::size_t number)
      : file_(file),
        target_(follow_links(file.path)),
        staged_(target_.parent_path() / fmt::format(".shieldsynth-{}-{}.tmp", getpid(), number)) {}
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() { unlink(staged_.c_str()); }

  void fill() const {
    write_and_close(open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), file_);
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) chmod(staged_.c_str(), old.st_mode);
  }
  void commit() const {
    if (rename(staged_.c_str(), target_.c_str()) != 0) cannot_write(file_.path);
  }

 private:
  const OutputFile& file_;
  fs::path target_;
  fs::path staged_;
};

}  // namespace

void write_files(const std::vector<OutputFile>& files) {
  std::list<StagedFile> staged;
  std::vector<const OutputFile*> streams;
  for (const OutputFile& file : files) {
    std::error_code ignored;
    const fs::file_status status = fs::status(file.path, ignored);
    if (file.path == "-" || file.path == "/dev/stdout" ||
        (fs::exists(status) && !fs::is_regular_file(status))) {
      streams.push_back(&file);
    } else {
      staged.emplace_back(file, staged.size()).fill();
    }
  }
  for (const OutputFile* file : streams) {
    const bool standard = file->path == "-" || file->path == "/dev/stdout";
    write_and_close(standard ? dup(STDOUT_FILENO) : open(file->path.c_str(), O_WRONLY | O_CLOEXEC),
                    *file);
  }
  for (const StagedFile& file : staged) file.commit();
}

}  // namespace shieldsynth
