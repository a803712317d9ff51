#include "shieldsynth/explain/vacuity.hpp"

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

TEST_CASE("Check warns of what has no effect, and says why") {
  const test::Scratch scratch;
  scratch.write("s.txt", R"(map m {
  waypoints 1..5
  1 -- 2, 3
  3 -> 4
}
input a, b, spare
output loc : m from 1
output x
assume apart: never a && b
rule leave: never throughout[3] loc == 4
rule soon: always a -> within[1] x
rule later: always a -> within[5] x
rule both: always a && b -> !x
)");
  const std::string engine = GENERATE("explicit", "symbolic");
  const test::Outcome check = scratch.shieldsynth({"check", "s.txt", "--engine", engine});
  CHECK(check.code == 0);
  CHECK_CONTAINS(check.out, "Realizable");
  CHECK_CONTAINS(check.err, "s.txt:6:13: warning: the input 'spare' is unused");
  CHECK_CONTAINS(check.err, "waypoint 5 can never be visited by 'loc': no legs lead there");
  CHECK_CONTAINS(check.err, "waypoint 4 can never be visited by 'loc': it could not go there");
  CHECK_CONTAINS(check.err, "rule 'later' never restricts anything: it follows from soon");
  CHECK_CONTAINS(check.err,
                 "trigger of rule 'both' can never fire: it is ruled out by the assumptions");
  CHECK(check.err.find("'soon'") == std::string::npos);
  CHECK(check.err.find("'leave'") == std::string::npos);
}

TEST_CASE("The rules warned of can all be dropped, and then no other can") {
  std::size_t dropped = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    INFO("seed " << seed);
    RuleAutomata spec;
    Automaton environment;
    try {
      spec = test::parse(test::random_language_spec(seed));
      environment = environment_of(spec);
    } catch (const Error& error) {
      REQUIRE(error.status() == Status::error);
      continue;
    }
    std::vector<const CompiledRule*> kept = all_rules(spec);
    const Automaton minimal = compose(*spec.alphabet, environment, kept);
    if (minimal.empty()) continue;
    Vacuity found;
    find_vacuity(spec, minimal, found);
    for (const Vacuity::IdleRule& idle : found.idle_rules)
      dropped += std::erase(kept, &spec.rules[idle.rule]);
    const auto changes_nothing = [&](const std::vector<const CompiledRule*>& rules) {
      return includes(*spec.alphabet, minimal, compose(*spec.alphabet, environment, rules));
    };
    REQUIRE(changes_nothing(kept));
    for (const CompiledRule* rule : kept) {
      std::vector<const CompiledRule*> rest = kept;
      std::erase(rest, rule);
      if (rule->kind == RuleKind::written) REQUIRE_FALSE(changes_nothing(rest));
    }
  }
  CHECK(dropped > 10);
}

}  // namespace
}  // namespace shieldsynth
