// The possible combinations of linear comparisons, by Fourier-Motzkin elimination on fractions.
#include <algorithm>
#include <map>
#include <utility>

#include "real_cases.hpp"

namespace shieldsynth::language {
namespace {

using Inequalities = std::vector<Inequality>;
using Point = std::vector<Rational>;

struct TooManyCases {};

Inequality opposite(Inequality row) {
  for (Rational& factor : row.factors) factor = -factor;
  return {std::move(row.factors), -row.constant, !row.is_strict};
}

bool holds_at(const Inequality& row, const Point& point) {
  Rational total = row.constant;
  for (std::size_t i = 0; i < point.size(); ++i) total = total + row.factors[i] * point[i];
  return row.is_strict ? total < 0 : total <= 0;
}

/// The tightest of each direction, scaled so that its last factor that is not 0 is 1 or -1.
Inequalities tightest(Inequalities rows) {
  std::map<Point, std::pair<Rational, bool>> bounds;
  for (Inequality& row : rows) {
    Rational scale = 1;
    for (const Rational& factor : row.factors) scale = factor == 0 ? scale : factor.magnitude();
    for (Rational& factor : row.factors) factor = factor / scale;
    const std::pair bound(row.constant / scale, row.is_strict);
    auto& known = bounds.emplace(std::move(row.factors), bound).first->second;
    known = std::max(known, bound);
  }
  rows.clear();
  for (const auto& [factors, bound] : bounds) rows.push_back({factors, bound.first, bound.second});
  return rows;
}

/// What the rows, which are the tightest, ask of all but their last number.
Inequalities without_last(const Inequalities& rows) {
  constexpr std::size_t kMostRows = 5000;
  Inequalities rest;
  for (const Inequality& upper : rows) {
    if (upper.factors.back() == 0) rest.push_back(upper);
    if (upper.factors.back() != 1) continue;
    for (Inequality lower : rows) {
      if (lower.factors.back() != -1) continue;
      for (std::size_t i = 0; i < lower.factors.size(); ++i)
        lower.factors[i] = lower.factors[i] + upper.factors[i];
      rest.push_back({std::move(lower.factors), lower.constant + upper.constant,
                      lower.is_strict || upper.is_strict});
    }
    if (rest.size() > kMostRows) throw TooManyCases{};
  }
  for (Inequality& row : rest) row.factors.pop_back();
  return rest;
}

std::optional<Point> solution(Inequalities rows, std::size_t count, const Context& context) {
  context.check();
  rows = tightest(std::move(rows));
  if (count == 0) {
    return rows.empty() || holds_at(rows[0], {}) ? std::optional(Point{}) : std::nullopt;
  }
  std::optional<Point> point = solution(without_last(rows), count - 1, context);
  if (!point) return point;
  std::optional<Rational> low;
  std::optional<Rational> high;
  for (const Inequality& row : rows) {
    Rational rest = row.constant;
    for (std::size_t i = 0; i + 1 < count; ++i) rest = rest + row.factors[i] * (*point)[i];
    if (row.factors.back() == 1) high = std::min(high.value_or(-rest), -rest);
    if (row.factors.back() == -1) low = std::max(low.value_or(rest), rest);
  }
  point->push_back(low && high ? (*low + *high) / 2 : low ? *low + 1 : high.value_or(1) - 1);
  return point;
}

class CaseFinder {
 public:
  CaseFinder(std::span<const InputComparison> comparisons, const Context& context)
      : comparisons_(comparisons), context_(context) {}

  /// The node or the case for the answers so far, which `point` gives.
  int explore(const Point& point) {
    const std::size_t asked = truths_.size();
    const int next = explore_on(point);
    truths_.resize(asked);
    return next;
  }

  InputCases cases;

 private:
  int explore_on(const Point& point) {
    while (truths_.size() < comparisons_.size()) {
      const InputComparison& comparison = comparisons_[truths_.size()];
      const bool holds = holds_at(comparison.exact, point);
      Inequalities rows = path_;
      rows.push_back(holds ? opposite(comparison.exact) : comparison.exact);
      if (const std::optional<Point> other = solution(std::move(rows), point.size(), context_))
        return branch(comparison, holds ? point : *other, holds ? *other : point);
      truths_.push_back(holds);
    }
    if (cases.truths.size() == kMaxRealCases) throw TooManyCases{};
    cases.truths.push_back(truths_);
    std::vector<double>& example = cases.examples.emplace_back();
    for (const Rational& number : point) example.push_back(number.nearest_double());
    return -static_cast<int>(cases.truths.size());
  }

  int branch(const InputComparison& comparison, const Point& yes, const Point& no) {
    const std::size_t node = cases.tests.size();
    cases.tests.push_back(comparison.test);
    for (const bool holds : {true, false}) {
      path_.push_back(holds ? comparison.exact : opposite(comparison.exact));
      truths_.push_back(holds);
      const int next = explore(holds ? yes : no);
      (holds ? cases.tests[node].yes : cases.tests[node].no) = next;
      truths_.pop_back();
      path_.pop_back();
    }
    return static_cast<int>(node);
  }

  std::span<const InputComparison> comparisons_;
  const Context& context_;
  Inequalities path_;
  std::vector<bool> truths_;
};

}  // namespace

std::optional<InputCases> cases_of_inputs(std::span<const InputComparison> comparisons,
                                          std::size_t inputs, const Context& context) {
  // These bound the depth of the search and of the elimination.
  constexpr std::size_t kMostComparisons = 512;
  constexpr std::size_t kMostInputs = 64;
  if (comparisons.size() > kMostComparisons || inputs > kMostInputs) return std::nullopt;
  CaseFinder finder(comparisons, context);
  try {
    finder.explore(Point(inputs));
  } catch (const TooManyCases&) {
    return std::nullopt;
  }
  return std::move(finder.cases);
}

}  // namespace shieldsynth::language
