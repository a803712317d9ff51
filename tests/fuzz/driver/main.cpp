// The libFuzzer entry point. The variable FUZZ_TARGET names the target.
#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* target = std::getenv("FUZZ_TARGET");
  shieldsynth::test::fuzz(target == nullptr ? "pipeline" : target, {data, data + size});
  return 0;
}
