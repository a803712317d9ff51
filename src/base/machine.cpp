#include "shieldsynth/base/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <thread>

#include "shieldsynth/base/cgroups.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

const CgroupLimits& own_cgroup_limits() {
  static const CgroupLimits limits = cgroup_limits();
  return limits;
}

unsigned usable_processors() {
#ifdef __linux__
  cpu_set_t set;
  if (sched_getaffinity(0, sizeof set, &set) == 0) return static_cast<unsigned>(CPU_COUNT(&set));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

unsigned available_threads() {
  const unsigned processors = usable_processors();
  return std::min(processors, own_cgroup_limits().processors.value_or(processors));
}

std::uint64_t default_memory_limit(unsigned processes) {
  const std::uint64_t physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  std::uint64_t bytes =
      std::min(physical, own_cgroup_limits().bytes.value_or(physical)) / processes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    }
  }
  return bytes / 10 * 8;
}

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
