// What `leg`, `crosses` and `distance` look up. Each table is made once, however often it is used.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "reporter.hpp"
#include "shieldsynth/signals/map.hpp"
#include "shieldsynth/spec/term.hpp"

namespace shieldsynth::language {

/// The distance where no way leads, and the limit of all others.
inline constexpr std::uint32_t kNoWay = (1U << 30U) - 1;

class MapTables {
 public:
  struct Table {
    std::shared_ptr<const SparseTable> entries;
    std::uint32_t greatest = 0;
  };

  /// The key of a leg is `from * stride(map) + to`. A power of two, so that it takes no adder.
  static Integer stride(const Map& map);

  /// By leg, its metres; 0 for any other move. Metres past the limit are refused at `place`.
  const Table& lengths(const Map& map, Span place, const Reporter& reporter);
  /// By leg, 1 if it touches the zone with neither end in it.
  const Table& crossings(const Map& map, const Zone& zone);
  /// By waypoint, the metres to the nearest of `targets`, which `about` names.
  const Table& distances(const Map& map, std::span<const Code> targets, const std::string& about,
                         Span place, const Reporter& reporter);

 private:
  template <class Fill>
  const Table& table(const Map& map, const std::string& about, const Fill& fill);

  std::map<std::pair<const Map*, std::string>, Table> tables_;
};

}  // namespace shieldsynth::language
