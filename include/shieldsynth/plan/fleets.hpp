// Takes the rules of `separate` statements out of a specification, so that each vehicle is a part.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Vehicles that `separate` statements tie together, directly or through other vehicles.
struct Fleet {
  std::vector<std::string> vehicles;  ///< In the order in which they are first listed.
  /// Those that must not meet or swap, as indices of `vehicles`, the lesser first. Sorted.
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
};

inline bool is_separation(const Rule& rule) { return !rule.vehicles.empty(); }
bool has_separation(const Specification& specification);

struct Unyoked {
  Specification alone;  ///< All but the rules that were taken.
  Specification apart;  ///< Those rules, and their vehicles.
};

/// Takes the separations for which `taken` holds.
Unyoked unyoked(const Specification& specification,
                const std::function<bool(const Rule&)>& taken = is_separation);

/// The fleet of a part that has some separation.
Fleet fleet_of(const Specification& part);

/// No joint game of a fleet is tried past this.
inline constexpr double kMostJointPlaces = 1e7;

/// How many ways there are to place the part's vehicles, separated or not, on their maps.
double joint_places(const Specification& part);

}  // namespace shieldsynth
