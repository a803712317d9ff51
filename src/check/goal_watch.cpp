#include "goal_watch.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <set>

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/observe/conditions.hpp"

namespace shieldsynth::check {
namespace {

/// Hardware respells a name, and puts those of its instances before it.
std::string letters_of(std::string name) {
  name.erase(0, name.rfind('.') + 1);
  std::erase_if(name, [](unsigned char c) { return std::isalnum(c) == 0; });
  return name;
}

/// For each goal and then each promise, whether the outputs sent meet it.
Wires seat_conditions(Bench& bench, const Specification& specification, const Context& context) {
  const Observers observers =
      observe_goals(with_latches_as_inputs(specification), context, specification.resume);
  std::vector<ir::Id> words = observers.goals;
  words.insert(words.end(), observers.promises.begin(), observers.promises.end());
  const Lowered lowered = lower(observers.module, words, context);
  Graph own;
  const Wires images = add_netlist(own, lowered.netlist, context);
  const auto image = [&](Literal bit) { return sat::signed_as(bit, images[net_of(bit)]); };
  Copy copy(own, bench.graph);
  for (std::size_t s = 0; s < bench.signals.size(); ++s) {
    for (std::size_t bit = 0; bit < bench.sent[s].size(); ++bit)
      copy.bind(image(lowered.bits[observers.sent[s]][bit]), bench.sent[s][bit]);
  }
  Wires met;
  for (const ir::Id word : words) met.push_back(copy(image(lowered.bits[word][0])));
  copy.close([&](Literal latch, Literal next) {
    return bench.clocking.clocked(bench.graph, latch, next);
  });
  return met;
}

}  // namespace

std::optional<std::size_t> count_register(const Subject& subject, const Goal& goal) {
  const auto is_plain_latch = [&](Literal bit) {
    return !is_inverted(bit) && subject.graph.nets()[net_of(bit)].kind == Graph::Kind::latch;
  };
  for (std::size_t n = 0; n < subject.registers.size() && goal.patience > 1; ++n) {
    const Wires& bits = subject.registers[n];
    if (letters_of(subject.register_names[n]) == letters_of(goal.name + "_waited") &&
        std::cmp_equal(bits.size(), std::bit_width(goal.patience)) &&
        std::ranges::all_of(bits, is_plain_latch)) {
      return n;
    }
  }
  return std::nullopt;
}

GoalWatch::GoalWatch(Bench& bench, const Specification& specification, const Subject& subject,
                     const Timing& timing, const Context& context)
    : bench_(bench) {
  if (specification.goals.empty()) return;
  if (2 * specification.goals.size() + specification.promises.size() > kMostGoalMarks)
    context.refuse("one part has too many goals and promises for a search of its states");
  Graph& graph = bench.graph;
  marks = seat_conditions(bench, specification, context);
  for (std::size_t n = 0; n < specification.goals.size(); ++n) {
    const Literal met = marks[n];
    const Literal overdue = graph.latch();
    const Literal is_due =
        graph.either(overdue, runs_out(specification.goals[n], met, subject, timing.is_free));
    graph.set_next(overdue, bench.clocking.clocked(graph, overdue, graph.but_not(is_due, met)));
    late = graph.either(late, overdue);
    marks.push_back(graph.either(met, is_due));
  }
  for (std::size_t s = specification.input_count(); s < timing.stubborn.size(); ++s) {
    const Wires& given = bench.given[bench.index_of(specification.signals[s].name)];
    bench.consistent = graph.but_not(bench.consistent,
                                     graph.differ(given, sat::constant_wires(timing.stubborn[s])));
  }
}

/// Whether the goal has waited for all of its patience.
Literal GoalWatch::runs_out(const Goal& goal, Literal met, const Subject& subject, bool is_free) {
  Graph& graph = bench_.graph;
  is_free = is_free && goal.patience > 1;
  Wires count(static_cast<std::size_t>(std::bit_width(goal.patience)));
  for (Literal& bit : count) bit = is_free ? graph.input() : graph.latch();
  const Literal is_full = inverted(graph.differ(count, sat::constant_wires(goal.patience)));
  Wires next = graph.sum(count, {inverted(is_full)});
  next.resize(count.size());
  for (std::size_t bit = 0; bit < count.size(); ++bit) {
    next[bit] = bench_.clocking.clocked(graph, count[bit], graph.but_not(next[bit], met));
    if (!is_free) graph.set_next(count[bit], next[bit]);
  }
  const std::optional<std::size_t> held = is_free ? count_register(subject, goal) : std::nullopt;
  if (!held) return is_full;
  // One latch cannot be two free bits.
  std::set<Literal> taken;
  for (const auto& earlier : cuts_) taken.insert(earlier.first.begin(), earlier.first.end());
  Wires theirs;
  for (const Literal latch : bench_.registers[*held]) {
    if (!taken.insert(latch).second) return is_full;
    theirs.push_back(graph.next(latch));
  }
  bench_.claims.push_back({Property::goal, Claim::When::always, graph.differ(theirs, next)});
  cuts_.emplace_back(bench_.registers[*held], count);
  return is_full;
}

void GoalWatch::cut(Graph& graph, Wires& literals) const {
  if (cuts_.empty()) return;
  Copy copy(graph, graph);
  for (const auto& [held, free] : cuts_) copy.bind(held, free);
  literals = copy(literals);
  for (const Literal latch : Wires(graph.latches())) graph.set_next(latch, copy(graph.next(latch)));
}

}  // namespace shieldsynth::check
