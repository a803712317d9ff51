// The violation monitor: the states that the design may believe it is in.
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

/// The subset construction on a winning region. `order` is its `language_order`.
Monitor build_monitor(const Alphabet& alphabet, const Automaton& automaton, const BitMatrix& order);

}  // namespace shieldsynth
