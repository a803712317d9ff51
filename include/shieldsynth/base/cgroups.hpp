// The limits that Linux's control groups, of version 1 or 2, put on a process.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace shieldsynth {

/// The tightest that the process's groups, or those above them, set.
struct CgroupLimits {
  std::optional<std::uint64_t> bytes;
  std::optional<unsigned> processors;  ///< The CPU quota, rounded up.
};

CgroupLimits cgroup_limits(const std::filesystem::path& membership = "/proc/self/cgroup",
                           const std::filesystem::path& mounts = "/sys/fs/cgroup");

}  // namespace shieldsynth
