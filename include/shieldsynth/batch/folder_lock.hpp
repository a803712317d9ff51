// Keeps two batches from mixing their results in one folder.
#pragma once

#include <cstddef>
#include <filesystem>

namespace shieldsynth {

/// The system releases it when the process ends, however it ends. Child processes do not hold it.
class FolderLock {
 public:
  FolderLock() = default;
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// Takes the folder for shard `index` of `count`; a whole run is the one shard of 1. Only other
  /// shards of the same count may hold it meanwhile, or else this throws `Status::error`. Returns
  /// false if the file system has no locks.
  bool take(const std::filesystem::path& folder, std::size_t index, std::size_t count);

 private:
  int descriptor_ = -1;
};

}  // namespace shieldsynth
