// An index of rectangles, so that a test of geometry looks only at what is near.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "shieldsynth/signals/map.hpp"

namespace shieldsynth {

struct Box {
  Point least;
  Point greatest;

  static Box around(Point a, Point b);
  /// `points` must not be empty.
  static Box around(std::span<const Point> points);

  [[nodiscard]] Box joined(const Box& other) const;
  [[nodiscard]] Box widened(double margin) const;
  [[nodiscard]] bool meets(const Box& other) const {
    return least.x <= other.greatest.x && other.least.x <= greatest.x &&
           least.y <= other.greatest.y && other.least.y <= greatest.y;
  }
};

/// Halves its boxes again and again along their longer extent. Building costs n log n.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box>& boxes);

  /// Calls `visit` with the number of each box that meets `box`, until that returns true.
  template <class Visit>
  bool any(const Box& box, const Visit& visit) const {
    return any(box, visit, 0, entries_.size());
  }

  template <class Visit>
  void each(const Box& box, const Visit& visit) const {
    any(box, [&](std::size_t number) {
      visit(number);
      return false;
    });
  }

 private:
  /// The entry in the middle of a range is the root of that range.
  struct Entry {
    Box own;
    Box whole_range;
    std::uint32_t number;
  };

  static void arrange(std::span<Entry> range);

  template <class Visit>
  bool any(const Box& box, const Visit& visit, std::size_t begin, std::size_t end) const {
    if (begin == end) return false;
    const std::size_t middle = begin + (end - begin) / 2;
    const Entry& root = entries_[middle];
    if (!root.whole_range.meets(box)) return false;
    return (root.own.meets(box) && visit(root.number)) || any(box, visit, begin, middle) ||
           any(box, visit, middle + 1, end);
  }

  std::vector<Entry> entries_;
};

}  // namespace shieldsynth
