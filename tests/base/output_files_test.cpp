#include "shieldsynth/base/output_files.hpp"

#include "shieldsynth/base/diagnostics.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("when the last rename fails, the earlier ones are undone") {
  const Scratch scratch;
  scratch.write("old", "before");
  const auto block_the_last = [&] { scratch.write("last/inside", ""); };
  CHECK_THROWS_AS(write_files({{scratch.path("old"), "after"},
                               {scratch.path("new"), "after"},
                               {scratch.path("last"), "after"}},
                              block_the_last),
                  Error);
  CHECK(scratch.read("old") == "before");
  CHECK(scratch.shell("ls -A").out == "last\nold\n");
}

}  // namespace
}  // namespace shieldsynth::test
