#include "box_tree.hpp"

#include <algorithm>

namespace shieldsynth {

Box Box::around(Point a, Point b) { return Box{a, a}.joined({b, b}); }

Box Box::around(std::span<const Point> points) {
  Box box{points[0], points[0]};
  for (const Point point : points) box = box.joined({point, point});
  return box;
}

Box Box::joined(const Box& other) const {
  return {{std::min(least.x, other.least.x), std::min(least.y, other.least.y)},
          {std::max(greatest.x, other.greatest.x), std::max(greatest.y, other.greatest.y)}};
}

Box Box::widened(double margin) const {
  return {{least.x - margin, least.y - margin}, {greatest.x + margin, greatest.y + margin}};
}

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  entries_.reserve(boxes.size());
  for (const Box& box : boxes) {
    entries_.push_back({box, box, static_cast<std::uint32_t>(entries_.size())});
  }
  arrange(entries_);
}

void BoxTree::arrange(std::span<Entry> range) {
  if (range.empty()) return;
  Box whole = range[0].own;
  for (const Entry& entry : range) whole = whole.joined(entry.own);
  const bool is_wide = whole.greatest.x - whole.least.x > whole.greatest.y - whole.least.y;
  const std::size_t middle = range.size() / 2;
  std::nth_element(range.data(), &range[middle], range.data() + range.size(),
                   [&](const Entry& a, const Entry& b) {
                     return is_wide ? a.own.least.x < b.own.least.x : a.own.least.y < b.own.least.y;
                   });
  range[middle].whole_range = whole;
  arrange(range.first(middle));
  arrange(range.subspan(middle + 1));
}

}  // namespace shieldsynth
