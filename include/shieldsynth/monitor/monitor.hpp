// The violation monitor: the states that the design may believe it is in.
//
// The design does not see what the shield sends. While its output is allowed in some state that it
// may be in, the step is *plausible*, and those states move on. Otherwise it is a *misstep*, and
// the design may have meant any output. With `always x -> next !x`, whose states are free and
// resting:
//
//     {free}    x -> {resting}        !x -> {free}
//     {resting} x -> misstep, {free}  !x -> {free}
//
// A member that allows no more than another adds nothing, so `antichains` keeps the greatest alone.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/base/matrix.hpp"

namespace shieldsynth {

enum MonitorId : std::uint32_t {};

inline constexpr MonitorId kNoMonitor{UINT32_MAX};
inline constexpr std::size_t kMaxMonitorStates = 20'000'000;

/// The monitor state that holds `state` alone.
constexpr MonitorId only(StateId state) { return static_cast<MonitorId>(state); }

/// Each state is a set of which only the ≼-maximal members are kept.
struct Monitor {
  Lists<StateId> members;
  /// By state, from letter to `edge_leaf(successor)` for a plausible step, `kWrong` for a misstep,
  /// and `kIllegal` where the input is legal for no member.
  std::vector<Node> steps;
  /// By state, from input to the number of its *case*: what the design can do with that input.
  std::vector<Node> cases;
  /// By case; empty if the input is legal for no member.
  Lists<MonitorId> plausible;
  /// By case; `kNoMonitor` if no output is a misstep.
  std::vector<MonitorId> after_misstep;

  [[nodiscard]] std::size_t size() const { return steps.size(); }
};

/// One step of the monitor, as a number that fits an edge leaf.
struct MonitorStep {
  MonitorId target;
  bool misstep;

  static MonitorStep of(std::uint32_t number) { return {MonitorId{number / 2}, number % 2 == 1}; }
  [[nodiscard]] std::uint32_t number() const { return 2 * target + (misstep ? 1 : 0); }
};

/// Tells the monitor's step for each whole letter. Both arguments must outlive it.
class StepsByLetter {
 public:
  StepsByLetter(Diagrams& diagrams, const Monitor& monitor)
      : diagrams_(diagrams), monitor_(monitor), operation_(diagrams.new_operation()) {}

  /// From letter to the edge leaf of a `MonitorStep`, or to `kIllegal`.
  Node operator()(MonitorId state);

 private:
  Diagrams& diagrams_;
  const Monitor& monitor_;
  Diagrams::Operation operation_;
};

/// The subset construction on a winning region. `order` is its `language_order`.
Monitor build_monitor(const Alphabet& alphabet, const Automaton& automaton, const BitMatrix& order);

}  // namespace shieldsynth
