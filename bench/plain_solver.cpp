// The tests' plain solver as a program: the baseline of the benchmark.
#include <fmt/format.h>

#include "plain/solver.hpp"
#include "support/specs.hpp"

int main(int argc, char** argv) try {
  using namespace shieldsynth;
  std::vector<std::string> arguments(argv + 1, argv + argc);
  const plain::Options options{.only_maximal = std::erase(arguments, "--maximal") > 0};
  const std::optional<Kind> kind = arguments.size() < 2 ? std::nullopt : parse_kind(arguments[0]);
  if (!kind) {
    fmt::print(stderr,
               "usage: plain_solver [--maximal] admissible|k-stabilizing|permissive SPEC...\n"
               "  --maximal  keep only the maximal members of the monitor's sets\n");
    return exit_code(Status::error);
  }

  const plain::Arena arena(test::load({arguments.begin() + 1, arguments.end()}), SIZE_MAX);
  const plain::Solver solver(arena, *kind, options);
  if (solver.status() != Status::ok) {
    fmt::print("{}\n", status_name(solver.status()));
    return exit_code(solver.status());
  }
  const auto text = [](std::optional<unsigned> n) { return n ? std::to_string(*n) : "null"; };
  fmt::print("states {} k {} l {}\n", arena.minimal.size(), text(solver.k()), text(solver.l()));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "plain_solver: %s\n", error.what());
  return 2;
}
