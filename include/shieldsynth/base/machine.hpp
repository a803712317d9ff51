// What the machine gives this process, and what the process uses of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace shieldsynth {

/// The processors that this process may run on, or its cgroups' CPU quota if that is less.
unsigned available_threads();
/// Most of what each of that many processes can have: its share of the machine or the cgroup, or
/// what `ulimit` gives it if that is less.
std::uint64_t default_memory_limit(unsigned processes = 1);
/// Resident bytes now of the process with this id, or of this one; 0 where the system does not
/// tell.
std::uint64_t resident_memory(int process = 0);
/// A size as people write it, such as `1.5 GB`.
std::string format_bytes(std::uint64_t bytes);
/// Reads a positive size such as `500M`, `1.5 GB` or `4096`. The units are powers of 1024.
std::optional<std::uint64_t> parse_bytes(std::string_view text);

}  // namespace shieldsynth
