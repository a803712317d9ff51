// The waypoints that bring a vehicle nearer to its command, as tables that a whole fleet shares.
#pragma once

#include <vector>

#include "shieldsynth/ir/tables.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

class OnwardLegs {
 public:
  /// Costs a search of the map for each waypoint and each leg.
  OnwardLegs(const SignalType& type, const Context& context);

  /// The neighbours of `place` that are fewer legs from `command` than it is, in order of code.
  /// They are all equally near. Where there are fewer than words, the rest are `place` itself.
  std::vector<ir::Id> from(ir::Builder& builder, ir::Id place, ir::Id command) const;

 private:
  struct Lookup {
    std::shared_ptr<const ir::Table> table;
    std::vector<Variable> reads;  ///< Bits of the key, counted from the top.

    Lookup() = default;
    Lookup(Diagrams& diagrams, Node root, std::string about);
    ir::Id operator()(ir::Builder& builder, ir::Id high, ir::Id low, unsigned width) const;
  };

  unsigned place_bits_;
  unsigned exit_bits_ = 1;
  /// An *exit* numbers a waypoint's legs from 1; 0 is to stay. Unlike the waypoints that they lead
  /// to, exits repeat all over a map, so that these tables share most of their branches.
  std::vector<Lookup> exits_;
  Lookup ends_;
};

}  // namespace shieldsynth
