#include "shieldsynth/monitor/monitor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "antichains.hpp"
#include "shieldsynth/automata/outcomes.hpp"

namespace shieldsynth {
namespace {

/// Works in a store of its own, where an edge leaf holds the number of a set, as partial unions
/// leave much garbage.
class SubsetConstruction {
 public:
  SubsetConstruction(const Alphabet& alphabet, const Automaton& automaton, const BitMatrix& order)
      : alphabet_(alphabet),
        scratch_(alphabet.context()),
        join_(scratch_.new_operation()),
        sets_(order),
        outcomes_(alphabet) {
    DiagramCopier copy(alphabet.diagrams(), scratch_, [&](Node x) {
      assumes_ = assumes_ || x == kIllegal;
      return x;
    });
    for (std::uint32_t q = 0; q < automaton.size(); ++q) {
      state_for(q);
      const auto targets = automaton.targets(q);
      steps_of_state_.push_back(scratch_.map_leaves(copy(automaton.shape(q)), [&](Node x) {
        return is_edge(x) ? edge_leaf(targets[edge_of(x)]) : x;
      }));
    }
  }

  Monitor run() {
    DiagramCopier keep(scratch_, alphabet_.diagrams(),
                       [&](Node x) { return is_edge(x) ? edge_leaf(state_for(edge_of(x))) : x; });
    const Diagrams::Operation number_cases = alphabet_.diagrams().new_operation();
    while (monitor_.size() < set_of_state_.size()) {
      const std::size_t state = monitor_.size();
      if (state % 16 == 0) alphabet_.context().check(state);
      monitor_.members.add(sets_[set_of_state_[state]]);
      monitor_.steps.push_back(keep(steps_of(monitor_.members[state])));
      monitor_.cases.push_back(
          alphabet_.diagrams().map_leaves(number_cases, outcomes_.by_input(monitor_.steps.back()),
                                          [&](Node list) { return case_for(leaf_value(list)); }));
    }
    return std::move(monitor_);
  }

 private:
  MonitorId state_for(std::uint32_t set) {
    if (set >= state_of_set_.size()) state_of_set_.resize(sets_.size(), kNoMonitor);
    if (state_of_set_[set] == kNoMonitor) {
      if (set_of_state_.size() == kMaxMonitorStates) {
        alphabet_.context().refuse(
            fmt::format("it passed the limit of {} states", kMaxMonitorStates));
      }
      state_of_set_[set] = MonitorId{static_cast<std::uint32_t>(set_of_state_.size())};
      set_of_state_.push_back(set);
    }
    return state_of_set_[set];
  }

  /// Splits the members at the highest bit in which their numbers differ, so that sets with a run
  /// of members in common find that run's union in the cache.
  Node steps_of(std::span<const StateId> members) {
    if (members.size() == 1) return steps_of_state_[members[0]];
    const std::uint32_t bit = std::bit_floor(std::uint32_t{members.front() ^ members.back()});
    const auto lower = static_cast<std::size_t>(
        std::ranges::partition_point(members, [&](StateId q) { return (q & bit) == 0; }) -
        members.begin());
    const Node first = steps_of(members.first(lower));
    return join(first, steps_of(members.subspan(lower)));
  }

  Node join(Node a, Node b) {
    return scratch_.apply(join_, a, b, [&](Node x, Node y) -> std::optional<Node> {
      if (x == y || y == kIllegal) return x;
      if (x == kIllegal) return y;
      // A member for which the input is legal makes it legal for the set, even if it is wrong.
      if (y == kWrong && (!assumes_ || is_leaf(x))) return x;
      if (x == kWrong && (!assumes_ || is_leaf(y))) return y;
      if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
      return scratch_.cached(join_, x, y,
                             [&] { return edge_leaf(sets_.unite(edge_of(x), edge_of(y))); });
    });
  }

  Node case_for(std::uint32_t list) {
    const std::uint32_t number = cases_.intern(list);
    if (number < monitor_.plausible.size()) return leaf(number);
    successor_sets_.clear();
    for (const Node outcome : outcomes_[list]) {
      if (!is_edge(outcome)) continue;
      monitor_.plausible.push(MonitorId{edge_of(outcome)});
      successor_sets_.push_back(set_of_state_[edge_of(outcome)]);
    }
    monitor_.plausible.close();
    monitor_.after_misstep.push_back(
        outcomes_[list][0] == kWrong ? state_for(sets_.unite(successor_sets_)) : kNoMonitor);
    return leaf(number);
  }

  const Alphabet& alphabet_;
  Diagrams scratch_;
  Diagrams::Operation join_;
  Antichains sets_;
  Outcomes outcomes_;
  KeyInterner cases_;
  bool assumes_ = false;
  std::vector<Node> steps_of_state_;
  std::vector<MonitorId> state_of_set_;
  std::vector<std::uint32_t> set_of_state_;
  std::vector<std::uint32_t> successor_sets_;
  Monitor monitor_;
};

}  // namespace

Node StepsByLetter::operator()(MonitorId state) {
  return diagrams_.combine(
      operation_, monitor_.steps[state], monitor_.cases[state], [&](Node x, Node number) {
        if (x == kIllegal) return x;
        const MonitorId target =
            x == kWrong ? monitor_.after_misstep[leaf_value(number)] : MonitorId{edge_of(x)};
        return edge_leaf(MonitorStep{target, x == kWrong}.number());
      });
}

Monitor build_monitor(const Alphabet& alphabet, const Automaton& automaton,
                      const BitMatrix& order) {
  return SubsetConstruction(alphabet, automaton, order).run();
}

}  // namespace shieldsynth
