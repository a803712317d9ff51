// A map: waypoints, the legs between them, and zones. map_ways.hpp answers questions about one.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "shieldsynth/signals/code.hpp"

namespace shieldsynth {

struct Point {
  double x = 0;  ///< Longitude, where the map came with one.
  double y = 0;
};

/// In one direction, between two different waypoints.
struct Leg {
  Code from = 0;
  Code to = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the 0 that the default has.
  friend std::strong_ordering operator<=>(const Leg&, const Leg&) = default;
};

enum class Keep : std::uint8_t { neither, out, in };

/// Its lists of waypoints and legs are sorted, and take in dropped legs.
struct Zone {
  std::string name;
  std::vector<Code> waypoints;
  std::vector<std::vector<Point>> rings;  ///< For drawing, filled by the even-odd rule; or none.
  std::vector<Leg> crossings;             ///< The legs that touch it with neither end in it.
  std::vector<Leg> excursions;            ///< The legs that leave it with both ends in it.
  Keep keep = Keep::neither;
};

/// Its lists of waypoints and legs are sorted.
struct Map {
  std::string name;
  std::vector<std::string> waypoints;  ///< By code.
  /// By code: the other waypoints that a vehicle may fly to in one leg.
  std::vector<std::vector<Code>> legs;
  std::vector<Zone> zones;
  std::vector<Point> positions;  ///< By code, or empty.
  std::vector<Leg> dropped;      ///< By `keep out` and `keep in`. They are not among `legs`.
  std::vector<Code> kept_out;    ///< The waypoints where no vehicle is to be.
  std::vector<std::pair<Leg, std::int64_t>> lengths;  ///< In metres, of those that are not 1 long.
  std::vector<std::pair<Leg, std::vector<Point>>> bends;  ///< For drawing, of those with any.
};

}  // namespace shieldsynth
