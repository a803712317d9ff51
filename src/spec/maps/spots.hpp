// An index of points that finds those in one place, and can be added to.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/base/hash.hpp"
#include "surface.hpp"

namespace shieldsynth {

class Spots {
 public:
  explicit Spots(const Surface& surface) : surface_(surface) {}

  void add(Point point, std::uint32_t number);
  /// The numbers of the points that count as one place with `point`, sorted.
  [[nodiscard]] std::vector<std::uint32_t> at(Point point) const;

 private:
  struct Spot {
    Point point;
    std::uint32_t number;
  };

  [[nodiscard]] std::uint64_t cell_of(Point point) const;

  Surface surface_;
  HashMap<std::uint64_t, std::vector<Spot>> cells_;
};

}  // namespace shieldsynth
