#include "shieldsynth/base/output_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {
namespace {

namespace fs = std::filesystem;

bool names_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

bool is_written_in_place(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  return names_standard_output(path) || (fs::exists(status) && !fs::is_regular_file(status));
}

fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, ignored); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

}  // namespace

OutputStream::OutputStream(std::string path) : path_(std::move(path)) {
  if (is_written_in_place(path_)) {
    descriptor_ = names_standard_output(path_) ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                               : open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  target_ = follow_links(path_);
  for (unsigned number = 0; descriptor_ < 0; ++number) {
    staged_ =
        fs::path(target_).parent_path() / fmt::format(".shieldsynth-{}-{}.tmp", getpid(), number);
    descriptor_ = open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail();
  }
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode);
}

OutputStream::~OutputStream() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!staged_.empty()) unlink(staged_.c_str());
}

void OutputStream::fail() const {
  throw Error(Status::error, "cannot write the file: " + std::generic_category().message(errno),
              {path_ == "-" ? "<stdout>" : path_});
}

void OutputStream::write_through(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputStream::write(std::string_view piece) {
  constexpr std::size_t kBufferBytes = 1U << 16U;
  if (buffer_.size() + piece.size() <= kBufferBytes) {
    buffer_ += piece;
    return;
  }
  write_through(buffer_);
  buffer_.clear();
  write_through(piece);
}

void OutputStream::close() {
  if (descriptor_ < 0) return;
  write_through(std::exchange(buffer_, {}));
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputStream::commit() {
  if (!staged_.empty() && rename(staged_.c_str(), target_.c_str()) != 0) fail();
  staged_.clear();
}

void write_files(const std::vector<OutputFile>& files) {
  std::vector<std::shared_ptr<OutputStream>> streams;
  for (const bool in_place : {false, true}) {
    for (const OutputFile& file : files) {
      if (is_written_in_place(file.path) != in_place) continue;
      streams.push_back(file.begun ? file.begun : std::make_shared<OutputStream>(file.path));
      streams.back()->write(file.content);
      streams.back()->close();
    }
  }
  for (const auto& stream : streams) stream->commit();
}

}  // namespace shieldsynth
