#include <algorithm>
#include <bit>
#include <utility>

#include "question.hpp"
#include "shieldsynth/sat/exclusions.hpp"
#include "shieldsynth/sat/long_runs.hpp"

namespace shieldsynth::check {
namespace {

constexpr Effort kEffortOfAProof = 600'000'000;
constexpr Effort kEffortOfASearch = 30'000'000;

}  // namespace

Prover::Prover(const Question& question, const Context& context)
    : context_(context),
      question_(with_equal_latches_merged(question, context)),
      alarm_(question_.graph.any(question_.alarms)) {}

/// With a solver of its own, so that no fault in the search for an invariant can make a proof.
bool Prover::is_invariant(Literal states, const Wires& quiet) {
  sat::Lanes start(question_.graph);
  start.evaluate();
  const auto is_closed_and_quiet = [&] {
    sat::Solver solver(question_.graph, sat::Solver::Start::anywhere, kEffortOfAProof, context_);
    solver.add({solver.at(states, 0)});
    for (const Literal alarm : quiet) {
      if (alarm != kLow && solver.solve({solver.at(alarm, 0)})) return false;
      solver.add({-solver.at(alarm, 0)});
    }
    return !solver.solve({-solver.at(states, 1)});
  };
  return start.holds(states) && unless_too_large(context_, is_closed_and_quiet) == true;
}

bool Prover::proves_over(const Wires& facts, Effort effort) {
  const auto search = [&] { return invariant_over(question_, facts, known_, effort, context_); };
  const std::optional<Literal> found = unless_too_large(context_, search).value_or(std::nullopt);
  return found && is_proof(*found);
}

bool Prover::proves() {
  // Past this, pairs with comparisons cost more than the search that follows.
  constexpr std::size_t kMostForPairs = 120;
  if (is_proof(kHigh)) return true;
  if (question_.guess != kHigh && is_invariant(question_.guess, {})) known_ = question_.guess;
  for (const Detail detail : {Detail::plain, Detail::comparisons}) {
    const std::vector<Wires> groups = facts_of(question_, detail);
    const std::size_t before = facts_.size();
    tsl::robin_set<Literal> seen(facts_.begin(), facts_.end());
    for (const Wires& facts : groups) {
      for (const Literal fact : facts) {
        if (seen.insert(fact).second) facts_.push_back(fact);
      }
    }
    if (facts_.size() == before) continue;
    const auto is_small = [](const Wires& facts) { return facts.size() <= kMostForPairs; };
    if (detail == Detail::plain || std::ranges::all_of(groups, is_small)) {
      known_ = sat::invariant_of(question_.graph, {groups, question_.guard, known_, question_.calm},
                                 context_);
      if (is_proof(known_)) return true;
    }
    if (proves_over(facts_, 2 * kEffortOfASearch)) return true;
  }
  return false;
}

bool Prover::proves_bit_by_bit() {
  const tsl::robin_set<Literal> seen(facts_.begin(), facts_.end());
  for (const Literal latch : question_.graph.latches()) {
    if (!seen.contains(latch) && !seen.contains(inverted(latch))) facts_.push_back(latch);
  }
  return proves_over(facts_, kEffortOfASearch);
}

std::optional<sat::Run> Prover::shortest_run() {
  // Deeper than this, each conflict takes milliseconds, and a simulation does better.
  constexpr std::size_t kMostCycles = 100;
  constexpr std::size_t kMostUnrolledNets = 20'000'000;
  const Graph& graph = question_.graph;
  sat::Solver solver(graph, sat::Solver::Start::at_power_on, kEffortOfASearch / 2, context_);
  for (std::size_t last = 0; last < kMostCycles && last * graph.nets().size() < kMostUnrolledNets;
       ++last) {
    if (!solver.solve({solver.at(alarm_, last)})) {
      solver.add({-solver.at(alarm_, last)});
      continue;
    }
    sat::Run run(last + 1);
    for (std::size_t cycle = 0; cycle <= last; ++cycle) {
      for (const Literal input : graph.inputs()) run[cycle].push_back(solver.holds(input, cycle));
    }
    return run;
  }
  return std::nullopt;
}

std::optional<sat::Run> Prover::random_run() {
  constexpr std::size_t kMostCycles = 30'000;
  constexpr std::size_t kMostGates = 300'000'000;
  const Graph& graph = question_.graph;
  const std::size_t cycles = std::min(kMostCycles, kMostGates / graph.nets().size());
  sat::Lanes lanes(graph);
  for (std::size_t last = 0; last < cycles; ++last, lanes.advance()) {
    context_.check();
    lanes.stir(question_.calm);
    lanes.evaluate();
    if (lanes[alarm_] == 0) continue;
    const std::uint64_t lane = std::uint64_t{1} << std::countr_zero(lanes[alarm_]);
    sat::Lanes again(graph);
    sat::Run run(last + 1);
    for (std::vector<bool>& values : run) {
      again.stir(question_.calm);
      for (const Literal input : graph.inputs()) values.push_back((again[input] & lane) != 0);
    }
    return run;
  }
  return std::nullopt;
}

std::optional<sat::Run> Prover::refutes() {
  auto run = unless_too_large(context_, [&] { return shortest_run(); }).value_or(std::nullopt);
  return run ? run : random_run();
}

std::optional<sat::Run> Prover::waiting_run() {
  // A longer trace would take hundreds of megabytes.
  constexpr std::size_t kMostCycles = 500'000;
  constexpr std::size_t kMostGates = 1'000'000'000;
  const Graph& graph = question_.graph;
  return sat::long_run(graph, {alarm_, question_.calm, question_.guard},
                       std::min(kMostCycles, kMostGates / graph.nets().size()), context_);
}

Prover::Ending Prover::tries_the_rest() {
  if (std::optional<sat::Run> run = refutes()) return {.run = std::move(run)};
  if (proves_bit_by_bit()) return {.is_proved = true};
  return {.run = waiting_run()};
}

std::vector<std::size_t> Prover::open_alarms() {
  sat::Solver solver(question_.graph, sat::Solver::Start::anywhere, kEffortOfASearch, context_);
  solver.add({solver.at(known_, 0)});
  solver.add({-solver.at(alarm_, 0)});
  std::vector<std::size_t> open;
  for (std::size_t n = 0; n < question_.alarms.size(); ++n) {
    if (solver.solve({solver.at(question_.alarms[n], 1)})) open.push_back(n);
  }
  return open;
}

}  // namespace shieldsynth::check
