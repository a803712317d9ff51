#include "shieldsynth/base/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <thread>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

/// The tightest limit that `file` sets in `group` or a group above it.
std::uint64_t cgroup_limit(const std::string& mount, std::filesystem::path group,
                           const char* file) {
  std::uint64_t least = UINT64_MAX;
  while (true) {
    std::ifstream stream(std::filesystem::path(mount + group.string()) / file);
    if (std::uint64_t bytes = 0; stream >> bytes) least = std::min(least, bytes);
    if (!group.has_relative_path()) return least;
    group = group.parent_path();
  }
}

}  // namespace

unsigned available_threads() {
#ifdef __linux__
  cpu_set_t set;
  if (sched_getaffinity(0, sizeof set, &set) == 0) return static_cast<unsigned>(CPU_COUNT(&set));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::uint64_t available_memory() {
  std::uint64_t bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.rfind(':') + 1);
    if (line.starts_with("0::")) {
      bytes = std::min(bytes, cgroup_limit("/sys/fs/cgroup", group, "memory.max"));
    } else if (line.find(":memory:") != std::string::npos) {
      bytes =
          std::min(bytes, cgroup_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return bytes;
}

std::uint64_t default_memory_limit() { return available_memory() / 10 * 8; }

std::uint64_t resident_memory(int process) {
  std::ifstream stream(process == 0 ? "/proc/self/statm" : fmt::format("/proc/{}/statm", process));
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  stream >> mapped >> resident;
  return resident * page_bytes();
}

std::string format_bytes(std::uint64_t bytes) {
  auto size = static_cast<double>(bytes);
  for (const char* unit : {"bytes", "kB", "MB", "GB"}) {
    if (size < 1024) return fmt::format("{:.4g} {}", size, unit);
    size /= 1024;
  }
  return fmt::format("{:.4g} TB", size);
}

std::optional<std::uint64_t> parse_bytes(std::string_view text) {
  double size = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if (error != std::errc()) return std::nullopt;
  std::string unit =
      in_capitals(std::string(trimmed(text.substr(static_cast<std::size_t>(rest - text.data())))));
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]);
      power != std::string::npos) {
    size = std::ldexp(size, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.substr(1) == "IB" ? 2 : 1);
  }
  if ((!unit.empty() && unit != "B") || !(size >= 1 && size < 0x1p63)) return std::nullopt;
  return static_cast<std::uint64_t>(size);
}

}  // namespace shieldsynth
