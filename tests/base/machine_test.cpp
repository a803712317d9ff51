#include "shieldsynth/base/machine.hpp"

#include <sys/resource.h>

#include "support/catch.hpp"

namespace shieldsynth {

TEST_CASE("ulimit bounds the default memory limit of each process, and is not shared out") {
  const auto resource = GENERATE(RLIMIT_AS, RLIMIT_DATA);
  constexpr std::uint64_t kLimit = 100'000'000;
  const auto under_limit = [&](unsigned processes) {
    rlimit before{};
    getrlimit(resource, &before);
    const rlimit lowered{kLimit, before.rlim_max};
    default_memory_limit();  // Only the first call reads files, and so needs memory.
    setrlimit(resource, &lowered);
    const std::uint64_t bytes = default_memory_limit(processes);
    setrlimit(resource, &before);
    return bytes;
  };
  CHECK(under_limit(1) == 80'000'000);
  CHECK(under_limit(2) == 80'000'000);
}

}  // namespace shieldsynth
