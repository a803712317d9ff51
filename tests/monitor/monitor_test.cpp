// The monitor of small rules, state by state.
#include "shieldsynth/monitor/monitor.hpp"

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

struct Watched {
  explicit Watched(const std::string& text)
      : rules(test::parse({text})),
        alphabet(*rules.alphabet),
        minimal(compose(alphabet, environment_of(rules), all_rules(rules))),
        monitor(build_monitor(alphabet, minimal, language_order(alphabet, minimal))) {}

  [[nodiscard]] StateId state_after(const Letter& letter) const {
    return minimal.step(alphabet, kInitialState, letter);
  }
  [[nodiscard]] Node leaf_at(MonitorId from, const Letter& letter) const {
    return alphabet.evaluate(StepsByLetter(alphabet.diagrams(), monitor)(from), letter);
  }
  [[nodiscard]] MonitorStep step(MonitorId from, const Letter& letter) const {
    return MonitorStep::of(edge_of(leaf_at(from, letter)));
  }

  RuleAutomata rules;
  const Alphabet& alphabet;
  Automaton minimal;
  Monitor monitor;
};

constexpr MonitorId kAtStart = only(kInitialState);

}  // namespace

TEST_CASE("a plausible step moves the monitor as it moves the state") {
  const Watched watched("output x\nrule r: always x -> next !x\n");
  const MonitorId resting = only(watched.state_after({1}));
  CHECK(watched.monitor.size() == 2);
  CHECK(watched.step(kAtStart, {1}).target == resting);
  CHECK(!watched.step(kAtStart, {1}).misstep);
  CHECK(watched.step(resting, {1}).misstep);
  CHECK(watched.step(resting, {1}).target == kAtStart);
}

TEST_CASE("after a misstep the design may have meant any output, until it shows which") {
  const Watched watched(
      "output m : {a, b, c}\nrule never_c: never m == c\n"
      "rule ra: always m == a -> next m == a\nrule rb: always m == b -> next m == b\n");
  const MonitorStep doubt = watched.step(kAtStart, {2});
  CHECK(doubt.misstep);
  const auto members = watched.monitor.members[doubt.target];
  CHECK(std::vector(members.begin(), members.end()) ==
        std::vector{watched.state_after({0}), watched.state_after({1})});
  CHECK(!watched.step(doubt.target, {1}).misstep);
  CHECK(watched.step(doubt.target, {1}).target == only(watched.state_after({1})));
  CHECK(watched.step(doubt.target, {2}).target == doubt.target);
}

TEST_CASE("a member that allows less than another is dropped") {
  const Watched watched("output x, y\nrule r: always x -> next !x\nrule s: never y\n");
  CHECK(watched.step(kAtStart, {0, 1}).misstep);
  CHECK(watched.step(kAtStart, {0, 1}).target == kAtStart);
  CHECK(watched.monitor.size() == 2);
}

TEST_CASE("an input that is legal for no member is no step") {
  const Watched watched(
      "input a\noutput x\nassume p: always x -> next a\nrule r: always a || !a\n");
  CHECK(watched.leaf_at(only(watched.state_after({0, 1})), {0, 0}) == kIllegal);
  CHECK(watched.leaf_at(kAtStart, {0, 0}) != kIllegal);
}

}  // namespace shieldsynth
