#include "shieldsynth/base/cgroups.hpp"

#include <algorithm>
#include <climits>
#include <fstream>
#include <string>
#include <vector>

namespace shieldsynth {
namespace {

/// The numbers that a file starts with. "No limit" is spelled `max` or -1, and gives none.
std::vector<std::uint64_t> positive_numbers(const std::filesystem::path& file) {
  std::vector<std::uint64_t> numbers;
  std::ifstream stream(file);
  for (std::int64_t number = 0; stream >> number && number > 0;) {
    numbers.push_back(static_cast<std::uint64_t>(number));
  }
  return numbers;
}

/// The files of a hierarchy that hold limits.
struct LimitFiles {
  std::vector<const char*> bytes;
  std::vector<const char*> quota_and_period;
};

LimitFiles files_of(const std::string& controllers) {
  if (controllers.empty()) return {{"memory.max"}, {"cpu.max"}};
  const std::string list = "," + controllers + ",";
  LimitFiles files;
  if (list.find(",memory,") != std::string::npos) files.bytes = {"memory.limit_in_bytes"};
  if (list.find(",cpu,") != std::string::npos) {
    files.quota_and_period = {"cpu.cfs_quota_us", "cpu.cfs_period_us"};
  }
  return files;
}

void tighten(CgroupLimits& limits, const std::filesystem::path& folder, const LimitFiles& files) {
  for (const char* file : files.bytes) {
    for (const std::uint64_t bytes : positive_numbers(folder / file)) {
      limits.bytes = std::min(limits.bytes.value_or(bytes), bytes);
    }
  }
  std::vector<std::uint64_t> quota_and_period;
  for (const char* file : files.quota_and_period) {
    for (const std::uint64_t number : positive_numbers(folder / file)) {
      quota_and_period.push_back(number);
    }
  }
  if (quota_and_period.size() != 2) return;
  const std::uint64_t processors = (quota_and_period[0] - 1) / quota_and_period[1] + 1;
  limits.processors = static_cast<unsigned>(
      std::min<std::uint64_t>(limits.processors.value_or(UINT_MAX), processors));
}

}  // namespace

CgroupLimits cgroup_limits(const std::filesystem::path& membership,
                           const std::filesystem::path& mounts) {
  CgroupLimits limits;
  std::ifstream lines(membership);
  // A line is `ID:CONTROLLERS:PATH`. The path may hold colons, and version 2 names no controllers.
  for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                          std::getline(lines, controllers, ':') &&
                                          std::getline(lines, path);) {
    const LimitFiles files = files_of(controllers);
    // Controllers that share a hierarchy are mounted under their whole list, or under each name.
    for (const std::string& mount : {controllers, controllers.substr(0, controllers.find(','))}) {
      // In a container, the mount's root may be the group itself, whatever its path says.
      for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
        tighten(limits, mounts / mount / group, files);
        if (group.empty()) break;
      }
      if (mount.find(',') == std::string::npos) break;
    }
  }
  return limits;
}

}  // namespace shieldsynth
