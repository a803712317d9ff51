// Codes for a real output, such that the nearest code is of the case that is nearest in value.
//
// Which of two thresholds is nearer to a number depends only on its side of their midpoint. So the
// thresholds get whole places whose midpoints come in the same order as their own, and a number
// gets a code just past the last midpoint below it. The thresholds 0, 0.001 and 1000 need no
// million codes: the places 0, 1 and 3 will do.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "real_cases.hpp"

namespace shieldsynth::language {
namespace {

/// A correction to the edge of an open case is up to 3 codes from its threshold's, which moves a
/// midpoint by up to 2. Midpoints are 8 apart, and a number lies halfway between them.
constexpr std::int64_t kCodesPerPlace = 16;
constexpr std::int64_t kPastMidpoint = 4;

using Midpoints = std::map<Rational, std::vector<std::pair<std::size_t, std::size_t>>>;
using Places = std::vector<std::int64_t>;

bool keeps_order(const Midpoints& midpoints, const Places& places) {
  std::int64_t before = -1;
  for (const auto& [midpoint, pairs] : midpoints) {
    std::int64_t greatest = 0;
    for (const auto& [a, b] : pairs) {
      if (places[a] + places[b] <= before) return false;
      greatest = std::max(greatest, places[a] + places[b]);
    }
    before = greatest;
  }
  return true;
}

/// Tries ever finer scales, on which no gap is less than one place.
std::optional<Places> places_of(std::span<const Rational> thresholds, const Midpoints& midpoints) {
  constexpr std::int64_t kMostPlaces = (std::int64_t{1} << kMaxRealCodeBits) / kCodesPerPlace - 2;
  std::vector<double> gaps;
  for (std::size_t i = 1; i < thresholds.size(); ++i)
    gaps.push_back((thresholds[i] - thresholds[i - 1]).nearest_double());
  const double widest = gaps.empty() ? 1 : std::ranges::max(gaps);
  for (double scale = 1;; ++scale) {
    Places places{0};
    for (const double gap : gaps)
      places.push_back(places.back() +
                       std::max<std::int64_t>(1, std::llround(gap / widest * scale)));
    if (places.back() > kMostPlaces) return std::nullopt;
    if (keeps_order(midpoints, places)) return places;
  }
}

}  // namespace

std::optional<std::vector<std::int64_t>> place_output(std::span<const Rational> thresholds,
                                                      RealForm& form) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  constexpr double kGreatest = std::numeric_limits<double>::max();
  Midpoints midpoints;
  for (std::size_t b = 0; b < thresholds.size(); ++b) {
    for (std::size_t a = 0; a <= b; ++a)
      midpoints[(thresholds[a] + thresholds[b]) / 2].emplace_back(a, b);
  }
  std::optional<Places> found = places_of(thresholds, midpoints);
  if (!found) return std::nullopt;
  Places& codes = *found;
  for (std::int64_t& code : codes) code = code * kCodesPerPlace + kPastMidpoint;

  std::map<double, std::int64_t> cells{{-kInfinity, 0}};
  std::vector<RealCell> points;
  for (const auto& [midpoint, pairs] : midpoints) {
    double start = midpoint.nearest_double();
    std::int64_t code = 0;
    for (const auto& [a, b] : pairs) {
      code = std::max(code, (codes[a] + codes[b]) / 2 + kPastMidpoint);
      if (a != b) continue;
      points.push_back({start, codes[a]});
      start = std::nextafter(start, kInfinity);
    }
    cells[start] = std::max(cells[start], code);
  }
  form.cases = {{0, -kGreatest, kGreatest}};
  for (const auto& [number, code] : points) {
    cells[number] = code;  // Over a midpoint that is rounded to it.
    if (number == 0) form.nan_code = code + 1;
    form.cases.back().high = std::nextafter(number, -kInfinity);
    form.cases.push_back({code, number, number});
    form.cases.push_back({code + 1 + (number == 0 ? kCodesAfterZero : 0),
                          std::nextafter(number, kInfinity), kGreatest});
  }
  for (const auto& [start, code] : cells) form.cells.push_back({start, code});
  return found;
}

}  // namespace shieldsynth::language
