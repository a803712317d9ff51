// A minimal automaton has one state for waypoints from which the same can be done, such as the two
// ends of a lone leg. `Staying` sends a vehicle to one of those; this keeps it at its own.
#pragma once

#include <deque>

#include "menus.hpp"
#include "true_state.hpp"

namespace shieldsynth {

/// Adds nothing to the circuit unless some state of the automaton stands for several waypoints.
class TwinPlaces {
 public:
  /// The arguments must outlive it.
  TwinPlaces(CircuitBuilder& builder, const Alphabet& alphabet, const Automaton& automaton,
             Menus& menus);

  /// `corrected`, with each vehicle that has no way staying where that leads to the same state, or
  /// with `any_edge` wherever it is allowed.
  Outputs stay(Outputs corrected, bool any_edge);
  /// As `TrueState::follow`.
  void follow(const Outputs& corrected);

 private:
  struct Tracked {
    std::size_t vehicle;
    std::vector<std::pair<StateId, StateId>> factors;
    StateLayout layout;
    std::optional<TrueState> state;
  };

  CircuitBuilder& builder_;
  const Automaton& automaton_;
  Menus& menus_;
  std::deque<Tracked> tracked_;
};

}  // namespace shieldsynth
