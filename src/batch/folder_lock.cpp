#include "shieldsynth/batch/folder_lock.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/batch/manifest.hpp"

namespace shieldsynth {
namespace {

/// A length of 0 reaches to the end.
struct flock bytes_to_lock(std::size_t start, std::size_t length) {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(start);
  range.l_len = static_cast<off_t>(length);
  return range;
}

}  // namespace

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

// The file stays empty. Each count has a row of its bytes, in which a shard locks its own and then
// looks for locks in the other rows. Locks on ranges of bytes also hold between NFS clients.
bool FolderLock::take(const std::filesystem::path& folder, std::size_t index, std::size_t count) {
  const std::filesystem::path file = folder / ".lock";
  descriptor_ = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw Error(Status::error, "cannot write the file: " + std::generic_category().message(errno),
                {file});
  }
  const auto in_use = [&] {
    return Error(Status::error,
                 "another batch is using this folder; wait for it, or give another --out-dir. "
                 "Only different shards of one count may share a folder",
                 {folder});
  };
  const std::size_t row = count * kMaxBatchJobs;
  struct flock own = bytes_to_lock(row + index, 1);
  if (fcntl(descriptor_, F_SETLK, &own) != 0) {
    if (errno == EACCES || errno == EAGAIN) throw in_use();
    return false;
  }
  for (struct flock others : {bytes_to_lock(0, row), bytes_to_lock(row + kMaxBatchJobs, 0)}) {
    if (fcntl(descriptor_, F_GETLK, &others) == 0 && others.l_type != F_UNLCK) throw in_use();
  }
  return true;
}

}  // namespace shieldsynth
