#include "fuzz/targets.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {

TEST_CASE("the fuzzer's seeds and findings end in a result, an error or a limit") {
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(test::source_path("tests/fuzz/inputs"))) {
    if (!entry.is_regular_file()) continue;
    INFO(entry.path());
    CHECK_NOTHROW(
        test::fuzz(entry.path().parent_path().filename().string(), test::read_file(entry.path())));
  }
}

}  // namespace shieldsynth
