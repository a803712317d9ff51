#include "spots.hpp"

#include <cmath>

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

std::uint64_t Spots::cell_of(Point point) const {
  const auto index = [&](double coordinate) {
    return static_cast<std::uint32_t>(std::llround(coordinate / (16 * surface_.snap)));
  };
  return pair_key(index(surface_.beside(point, {}).x), index(point.y));
}

/// A point is entered in each cell from which it can be reached, so a search looks at one.
void Spots::add(Point point, std::uint32_t number) {
  const double reach = 2 * surface_.snap;
  std::vector<std::uint64_t> cells;
  for (const double x : {point.x - reach, point.x, point.x + reach}) {
    for (const double y : {point.y - reach, point.y + reach}) cells.push_back(cell_of({x, y}));
  }
  sort_unique(cells);
  for (const std::uint64_t cell : cells) cells_[cell].push_back({point, number});
}

std::vector<std::uint32_t> Spots::at(Point point) const {
  std::vector<std::uint32_t> numbers;
  if (const auto cell = cells_.find(cell_of(point)); cell != cells_.end()) {
    for (const Spot& spot : cell->second) {
      if (surface_.is_one_place(spot.point, point)) numbers.push_back(spot.number);
    }
  }
  sort_unique(numbers);
  return numbers;
}

}  // namespace shieldsynth
