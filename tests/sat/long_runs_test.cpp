#include "shieldsynth/sat/long_runs.hpp"

#include "support/catch.hpp"

namespace shieldsynth::test {

TEST_CASE("a long run keeps several inputs still until a timer runs out, and can be replayed") {
  constexpr std::uint64_t kSteps = 60'000;
  sat::Graph graph;
  const sat::Wires inputs = graph.inputs(12);
  // The timer needs four inputs at their levels. A fifth input spoils a run for good.
  const Literal spoilt = graph.latch();
  graph.set_next(spoilt, graph.either(spoilt, inputs[4]));
  const Literal stops =
      graph.any({inputs[0], inverted(inputs[1]), inputs[2], inverted(inputs[3]), spoilt});
  sat::Wires timer(16);
  for (Literal& bit : timer) bit = graph.latch();
  const Literal runs = graph.differ(timer, sat::constant_wires(kSteps));
  const sat::Wires next = graph.sum(timer, {runs});
  for (std::size_t bit = 0; bit < timer.size(); ++bit)
    graph.set_next(timer[bit], graph.but_not(next[bit], stops));
  const sat::Hunt hunt{graph.but_not(inputs[5], runs), {inputs[6]}, inverted(spoilt)};

  CHECK_FALSE(sat::long_run(graph, hunt, kSteps, Context()));
  const sat::Run run = sat::long_run(graph, hunt, 2 * kSteps, Context()).value();
  sat::Lanes lanes(graph);
  bool is_calm = true;
  for (const std::vector<bool>& values : run) {
    lanes.set_inputs(values);
    lanes.evaluate();
    is_calm = is_calm && !values[6];
    lanes.advance();
  }
  CHECK(lanes.holds(hunt.alarm));
  CHECK(is_calm);
}

}  // namespace shieldsynth::test
