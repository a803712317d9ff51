#include "shieldsynth/base/output_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/output_paths.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kStagedPrefix = ".shieldsynth-";
constexpr std::string_view kStagedSuffix = ".tmp";

/// The copies that this process has made. A signal is the process's, so this must be too.
struct StagedFiles {
  std::recursive_mutex mutex;
  std::set<std::string> paths;
};

StagedFiles& staged_files() {
  static StagedFiles files;
  return files;
}

/// Has `create` make a file beside `target`, and returns its name; or nothing, with `errno` set.
std::string stage_beside(const std::string& target,
                         const std::function<bool(const char*)>& create) {
  const std::scoped_lock lock(staged_files().mutex);
  for (std::size_t number = staged_files().paths.size();; ++number) {
    std::string path = std::filesystem::path(target).replace_filename(
        fmt::format("{}{}-{}{}", kStagedPrefix, getpid(), number, kStagedSuffix));
    if (create(path.c_str())) return *staged_files().paths.insert(std::move(path)).first;
    if (errno != EEXIST) return "";
  }
}

/// Renames a staged file to `target`, or removes it if that is null.
bool unstage(std::string& path, const char* target) {
  if (path.empty()) return true;
  const std::scoped_lock lock(staged_files().mutex);
  if (target != nullptr && rename(path.c_str(), target) != 0) return false;
  if (target == nullptr) unlink(path.c_str());
  staged_files().paths.erase(std::exchange(path, ""));
  return true;
}

bool is_written_in_place(const std::string& path) {
  struct stat info {};
  return named_descriptor(path) || (stat(path.c_str(), &info) == 0 && !S_ISREG(info.st_mode));
}

}  // namespace

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // Whoever made the pipe left it non-blocking.
      pollfd request{descriptor, POLLOUT, 0};
      poll(&request, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

OutputStream::OutputStream(std::string path) : path_(std::move(path)) {
  if (is_written_in_place(path_)) {
    const std::optional<int> open_already = named_descriptor(path_);
    descriptor_ = open_already ? fcntl(*open_already, F_DUPFD_CLOEXEC, 0)
                               : open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  // A rename would go through a read-only file or a loop of links, and fail late on a long name.
  if (access(path_.c_str(), W_OK) != 0 && errno != ENOENT) fail();
  target_ = follow_links(path_);
  staged_ = stage_beside(target_, [this](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor_ >= 0;
  });
  if (staged_.empty()) fail();
  struct stat old {};
  replaces_ = stat(target_.c_str(), &old) == 0;
  if (replaces_) fchmod(descriptor_, old.st_mode);
}

OutputStream::~OutputStream() {
  if (descriptor_ >= 0) ::close(descriptor_);
  unstage(staged_, nullptr);
  unstage(former_, nullptr);
}

void OutputStream::fail() const {
  throw Error(Status::error, "cannot write the file: " + std::generic_category().message(errno),
              {path_ == "-" ? "<stdout>" : path_});
}

void OutputStream::write(std::string_view piece) {
  constexpr std::size_t kBufferBytes = 1U << 16U;
  if (buffer_.size() + piece.size() <= kBufferBytes) {
    buffer_ += piece;
    return;
  }
  if (!write_all(descriptor_, buffer_) || !write_all(descriptor_, piece)) fail();
  buffer_.clear();
}

void OutputStream::close() {
  if (descriptor_ < 0) return;
  if (!write_all(descriptor_, std::exchange(buffer_, {}))) fail();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputStream::commit() {
  if (replaces_) {
    former_ = stage_beside(target_,
                           [this](const char* name) { return link(target_.c_str(), name) == 0; });
  }
  if (!unstage(staged_, target_.c_str())) fail();
}

void OutputStream::revert() noexcept {
  if (replaces_) {
    unstage(former_, target_.c_str());
  } else if (!target_.empty()) {
    unlink(target_.c_str());
  }
}

void write_files(const std::vector<OutputFile>& files, const std::function<void()>& before_commit) {
  std::vector<std::shared_ptr<OutputStream>> streams;
  const auto fill = [&](const OutputFile& file) {
    streams.push_back(file.begun ? file.begun : std::make_shared<OutputStream>(file.path));
    streams.back()->write(file.content);
    streams.back()->close();
  };
  std::vector<const OutputFile*> in_place;
  for (const OutputFile& file : files) {
    is_written_in_place(file.path) ? in_place.push_back(&file) : fill(file);
  }
  for (const OutputFile* file : in_place) fill(*file);

  if (before_commit) before_commit();
  const std::scoped_lock lock(staged_files().mutex);
  std::size_t committed = 0;
  try {
    for (; committed < streams.size(); ++committed) streams[committed]->commit();
  } catch (...) {
    while (committed > 0) streams[--committed]->revert();
    throw;
  }
}

void abandon_staged_files() {
  staged_files().mutex.lock();
  for (const std::string& path : staged_files().paths) unlink(path.c_str());
}

void remove_staged_files(const std::string& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with(kStagedPrefix) && name.ends_with(kStagedSuffix)) {
      unlink(entry->path().c_str());
    }
  }
}

}  // namespace shieldsynth
