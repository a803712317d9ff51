#include "shieldsynth/base/suggestion.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// Nobody types a longer name, and the distance is quadratic.
constexpr std::size_t kLongestTypedName = 64;

/// The fewest insertions, deletions, changes and swaps of neighbours.
std::size_t slips_between(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return equal_ignoring_case(a.substr(i - 1, 1), b.substr(j - 1, 1));
  };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::swap(two_above, above);
    std::swap(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view name, std::span<const std::string_view> known) {
  if (name.size() > kLongestTypedName) return {};
  std::size_t fewest = (name.size() + 1) / 3 + 1;
  std::string_view best;
  for (const std::string_view candidate : known) {
    const std::size_t gap =
        std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size());
    if (gap >= fewest || candidate == name) continue;
    if (const std::size_t slips = slips_between(name, candidate); slips < fewest) {
      fewest = slips;
      best = candidate;
    }
  }
  return best.empty() ? std::string() : "; did you mean " + in_quotes(best) + "?";
}

}  // namespace shieldsynth
