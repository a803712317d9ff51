#include "shieldsynth/batch/children.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <map>

#include "shieldsynth/base/machine.hpp"
#include "support/catch.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("children that hang, swell, crash or are killed cost no other") {
  using Cause = ChildEnd::Cause;
  constexpr std::size_t kMegabyte = 1U << 20U;
  const std::vector<Limits> limits = {
      {.seconds = 0.01}, {.bytes = resident_memory() + 20 * kMegabyte}, {}, {}, {}};
  const std::vector<std::string> answer = {"", std::string(kMegabyte, '\0'), "end"};
  const auto work = [&](std::size_t task) {
    const std::string ballast(task == 1 ? 60 * kMegabyte : 0, 'x');
    while (task < 2 && ballast.find('y') == std::string::npos) pause();
    if (task == 2) {
      const rlimit no_core{0, 0};
      setrlimit(RLIMIT_CORE, &no_core);
      std::signal(SIGABRT, SIG_DFL);
      std::abort();
    }
    if (task == 3) std::raise(SIGKILL);
    return std::vector(answer);
  };
  std::map<std::size_t, ChildEnd> ends;
  run_children(limits, 2, Context(), work,
               [&](std::size_t task, ChildEnd end) { ends[task] = std::move(end); });
  CHECK(ends.at(0).cause == Cause::out_of_time);
  CHECK(ends.at(1).cause == Cause::out_of_memory);
  CHECK(ends.at(2).cause == Cause::crashed);
  CHECK(ends.at(3).cause == Cause::killed);
  CHECK(ends.at(4).cause == Cause::finished);
  CHECK((ends.at(4).parts == answer));
}

}  // namespace
}  // namespace shieldsynth::test
