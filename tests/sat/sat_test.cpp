// Small random graphs, against a run of every state on every input.
#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "shieldsynth/sat/exclusions.hpp"
#include "shieldsynth/sat/graph.hpp"
#include "shieldsynth/sat/solver.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

using sat::Graph;
using sat::Solver;
using sat::Wires;
/// Each as a number, with a bit for each latch.
using LatchStates = std::set<unsigned>;

constexpr unsigned kInputs = 2;
constexpr unsigned kLatches = 4;

/// The value of each net in one cycle, given a bit for each latch and for each input.
class Cycle {
 public:
  Cycle(const Graph& graph, unsigned state, unsigned inputs) : values_(graph.nets().size()) {
    set(graph.latches(), state);
    set(graph.inputs(), inputs);
    for (std::size_t net = 0; net < values_.size(); ++net) {
      const auto& [kind, gate] = graph.nets()[net];
      if (kind == Graph::Kind::gate)
        values_[net] = holds(holds(gate.select) ? gate.high : gate.low);
    }
    Wires next;
    for (const Literal latch : graph.latches()) next.push_back(graph.next(latch));
    next_ = number(next);
  }

  [[nodiscard]] bool holds(Literal literal) const {
    return values_[net_of(literal)] != is_inverted(literal);
  }
  [[nodiscard]] unsigned number(const Wires& word) const {
    unsigned value = 0;
    for (std::size_t n = 0; n < word.size(); ++n) value |= holds(word[n]) ? 1U << n : 0;
    return value;
  }
  [[nodiscard]] unsigned next() const { return next_; }

 private:
  void set(const Wires& leaves, unsigned bits) {
    for (std::size_t n = 0; n < leaves.size(); ++n)
      values_[net_of(leaves[n])] = (bits >> n) % 2 != 0;
  }

  std::vector<bool> values_;
  unsigned next_ = 0;
};

Literal random_literal(Dice& dice, const Graph& graph) {
  const Literal plain = literal_of(dice.below(graph.nets().size()));
  return dice.percent(50) ? plain : inverted(plain);
}

Wires random_wires(Dice& dice, const Graph& graph, int count) {
  Wires wires(count);
  for (Literal& wire : wires) wire = random_literal(dice, graph);
  return wires;
}

Graph random_graph(Dice& dice) {
  Graph graph;
  graph.inputs(kInputs);
  for (unsigned i = 0; i < kLatches; ++i) graph.latch();
  for (int i = dice.between(4, 12); i > 0; --i) {
    const Wires operands = random_wires(dice, graph, 3);
    graph.select(operands[0], operands[1], dice.percent(50) ? operands[2] : kLow);
  }
  for (const Literal latch : graph.latches()) graph.set_next(latch, random_literal(dice, graph));
  return graph;
}

LatchStates every_state() {
  LatchStates states;
  for (unsigned state = 0; state < 1U << kLatches; ++state) states.insert(state);
  return states;
}

std::vector<Cycle> cycles_from(const Graph& graph, const LatchStates& states) {
  std::vector<Cycle> cycles;
  for (const unsigned state : states) {
    for (unsigned inputs = 0; inputs < 1U << kInputs; ++inputs)
      cycles.emplace_back(graph, state, inputs);
  }
  return cycles;
}

LatchStates successors(const Graph& graph, const LatchStates& states) {
  LatchStates next;
  for (const Cycle& cycle : cycles_from(graph, states)) next.insert(cycle.next());
  return next;
}

/// The states that keep the largest inductive set of exclusions between latches. They are the least
/// set that has the first state, and each state in which any two latches are as in some successor.
LatchStates plainly_allowed(const Graph& graph) {
  LatchStates allowed;
  for (LatchStates met{0};;) {
    LatchStates wider = every_state();
    for (unsigned i = 0; i < kLatches; ++i) {
      for (unsigned j = 0; j < i; ++j) {
        const unsigned pair = 1U << i | 1U << j;
        std::erase_if(wider, [&](unsigned state) {
          return std::ranges::none_of(met,
                                      [&](unsigned one) { return ((one ^ state) & pair) == 0; });
        });
      }
    }
    if (std::exchange(allowed, wider) == wider) return allowed;
    met.merge(successors(graph, allowed));
  }
}

}  // namespace

TEST_CASE("a graph's gates and arithmetic give the numbers' own results") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Graph graph = random_graph(dice);
    const Wires a = random_wires(dice, graph, dice.between(0, 4));
    const Wires b = random_wires(dice, graph, dice.between(0, 4));
    const Wires three = random_wires(dice, graph, 3);
    const Literal chosen = graph.select(three[0], three[1], three[2]);
    const Literal any = graph.any(a);
    const Literal differ = graph.differ(a, b);
    const Literal less = graph.less(a, b);
    const Wires sum = graph.sum(a, b);
    for (const Cycle& cycle : cycles_from(graph, every_state())) {
      REQUIRE(cycle.holds(chosen) == cycle.holds(three[cycle.holds(three[0]) ? 1 : 2]));
      REQUIRE(cycle.holds(any) == (cycle.number(a) != 0));
      REQUIRE(cycle.holds(differ) == (cycle.number(a) != cycle.number(b)));
      REQUIRE(cycle.holds(less) == (cycle.number(a) < cycle.number(b)));
      REQUIRE(cycle.number(sum) == cycle.number(a) + cycle.number(b));
    }
  }
}

TEST_CASE("the solver finds a run exactly where there is one") {
  int possible = 0;
  int impossible = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Graph graph = random_graph(dice);
    const bool is_anywhere = seed % 2 == 0;
    Solver solver(graph, is_anywhere ? Solver::Start::anywhere : Solver::Start::at_power_on,
                  1'000'000, Context());
    LatchStates states = is_anywhere ? every_state() : LatchStates{0};
    for (std::size_t last = 0; last < 4; ++last, states = successors(graph, states)) {
      const Wires asked = random_wires(dice, graph, 4);
      const auto answers = [&](const Cycle& cycle) {
        return cycle.holds(asked[0]) && cycle.holds(asked[1]) &&
               (cycle.holds(asked[2]) || cycle.holds(asked[3]));
      };
      std::vector<int> codes;
      for (const Literal literal : asked) codes.push_back(solver.at(literal, last));
      const bool found = solver.solve({codes[0], codes[1]}, {codes[2], codes[3]});
      REQUIRE(found == std::ranges::any_of(cycles_from(graph, states), answers));
      ++(found ? possible : impossible);
      if (!found) continue;

      const auto number = [&](const Wires& word, std::size_t when) {
        unsigned value = 0;
        for (std::size_t n = 0; n < word.size(); ++n)
          value |= solver.holds(word[n], when) ? 1U << n : 0;
        return value;
      };
      Cycle replayed(graph, number(graph.latches(), 0), number(graph.inputs(), 0));
      for (std::size_t when = 1; when <= last; ++when)
        replayed = Cycle(graph, replayed.next(), number(graph.inputs(), when));
      REQUIRE(answers(replayed));
    }
  }
  CHECK(possible > 40);
  CHECK(impossible > 40);
}

TEST_CASE("the exclusions are the largest set that induction proves") {
  int with_pairs = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Graph graph = random_graph(dice);
    // Inputs that are calm stay low in the simulation, which leaves more to the solver.
    const std::vector<sat::Exclusion> found = exclusions_of(
        graph, {.groups = {graph.latches()}, .calm = seed % 2 == 0 ? graph.inputs() : Wires()},
        Context());
    LatchStates allowed = every_state();
    std::erase_if(allowed, [&](unsigned state) {
      const Cycle cycle(graph, state, 0);
      return std::ranges::any_of(
          found, [&](const auto& one) { return cycle.holds(one.a) && cycle.holds(one.b); });
    });
    REQUIRE(allowed == plainly_allowed(graph));
    if (std::ranges::any_of(found, [](const auto& one) { return one.a != one.b; })) ++with_pairs;
  }
  CHECK(with_pairs > 20);
}

}  // namespace shieldsynth::test
