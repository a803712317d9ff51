// Where the states of a rule's automaton come from, for advice on one that is too large.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "shieldsynth/spec/rule.hpp"

namespace shieldsynth {

struct Growth {
  bool flies = false;                   ///< It is `NAME_connected`: a state for each waypoint.
  Integer delay = 0;                    ///< The most steps of nested `next`s.
  Integer deadline = 0;                 ///< The greatest bound that is counted down.
  std::set<std::string_view> recalled;  ///< The names under `prev`.
};

/// The result points into the rule.
Growth growth_of(const Rule& rule);

/// The causes in words, or nothing if none is known.
std::string growth_text(const Growth& growth);

}  // namespace shieldsynth
