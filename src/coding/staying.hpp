// Where no way leads to the commanded waypoint, all the vehicle's moves are equally near. This
// breaks that tie in favour of staying, and so changes neither a distance nor a position's key.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nearest.hpp"
#include "shieldsynth/automata/product.hpp"

namespace shieldsynth {

/// The number of a list with a waypoint, or none, for each vehicle. 0 has no waypoint at all.
enum PlacesId : std::uint32_t {};

class Staying {
 public:
  /// An output whose map has a waypoint that cannot be reached from some other.
  struct Vehicle {
    std::size_t signal;
    std::optional<Code> start;
    Automaton tracker;  ///< State 0 is the start, and state `w + 1` is at waypoint `w`.
    HashMap<std::uint32_t, Node> cut_off;

    /// The waypoint of a state of the tracker, if it is known.
    [[nodiscard]] std::optional<Code> place(StateId state) const {
      return state == kInitialState ? start : std::optional<Code>(state - 1);
    }
  };

  Staying(const Alphabet& alphabet, Nearest& nearest);

  [[nodiscard]] std::span<const Vehicle> vehicles() const { return vehicles_; }

  /// The automaton with the vehicle's tracker beside it. Empty if it allows moves that are no legs,
  /// since those are not equally near.
  [[nodiscard]] Product tracked(const Automaton& automaton, std::size_t vehicle) const;

  /// Where the vehicles are in a state. Of several waypoints that the state stands for, it gives
  /// one. The automaton must outlive this.
  PlacesId places(const Automaton& automaton, StateId state);

  /// `nearest`, but with each vehicle that has no way staying, where that too is `offered`.
  Correction preferring(Correction nearest, Node offered, PlacesId places);

  /// The commands to which no way leads from the waypoint.
  Node cut_off(std::size_t vehicle, Code waypoint);
  /// `correction` with the vehicle at the waypoint wherever `condition` holds.
  [[nodiscard]] Correction placed(Correction correction, std::size_t vehicle, Code waypoint,
                                  Node condition) const;

 private:
  static constexpr Code kNowhere = ~Code{0};

  /// A vehicle like the others, whose place is an input.
  struct Measured {
    std::size_t signal;
    std::vector<Node> stranded;  ///< By waypoint: it is there, and no way leads to its command.
  };

  [[nodiscard]] Node commands_with_no_way(std::size_t signal, Code waypoint) const;
  [[nodiscard]] Correction sent_to(Correction correction, std::size_t signal, Code waypoint,
                                   Node condition) const;
  void add_measured(std::size_t signal, const std::string& position);
  std::vector<PlacesId> places_by_state(const Automaton& automaton);

  const Alphabet& alphabet_;
  Nearest& nearest_;
  std::vector<Vehicle> vehicles_;
  std::vector<Measured> measured_;
  ListInterner<Code> lists_;
  std::map<const Automaton*, std::vector<PlacesId>> places_;
};

}  // namespace shieldsynth
