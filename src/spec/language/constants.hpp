// Constants, `--define`, and the values that are known before the first step.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>

#include "limits.hpp"
#include "numerals.hpp"
#include "shieldsynth/base/context.hpp"
#include "shieldsynth/signals/rational.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

struct ConstantValue {
  /// `number`, `wide_number`, `decimal`, `truth`, or `name` for a waypoint, a zone or the like.
  Form form = Form::number;
  Integer number = 0;
  std::string_view name;
  Bits wide;
  Integer denominator = 1;  ///< Of a decimal.

  bool operator==(const ConstantValue&) const = default;
  /// As a specification writes it.
  [[nodiscard]] std::string text() const;
};

/// `dividend / divisor`, rounded down. The divisor is positive.
constexpr Integer floor_quotient(Integer dividend, Integer divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/// The result of `compute`, which is refused at `place` if its fractions grow too large.
template <class Compute>
auto exactly(Span place, const Reporter& reporter, const Compute& compute) {
  try {
    return compute();
  } catch (const std::overflow_error&) {
    reporter.refuse(place, std::string("this needs numbers past the limit of ") + kMaxNumberText);
  }
}

/// Members that take an expression report its errors and abandon the statement.
class Constants {
 public:
  /// Writes out the defs and the like in the value of a constant.
  using Expand = std::function<Expression(const Expression&)>;

  /// The files must outlive it.
  Constants(std::span<const FileSyntax> files, const std::map<std::string, std::string>& defines,
            Reporter& reporter, const Context& context);
  /// Computes the clock and every constant, and reports their errors. It comes before all else.
  void settle(Expand expand);

  /// Where the constant is declared, if there is one of that name.
  [[nodiscard]] std::optional<Span> place(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> names() const;

  /// A name that is no constant's stands for itself.
  ConstantValue value(const Expression& expression);
  Integer number(const Expression& expression);
  bool truth(const Expression& expression);
  /// True if it is made of numbers and truths alone.
  bool is_known(const Expression& expression);
  /// The ends of a range that is not empty.
  std::pair<Integer, Integer> range(const Expression& expression);
  /// A number of steps.
  Integer bound(const Expression& expression);
  Integer divisor(const Expression& expression);
  /// A whole number or a decimal.
  Rational exact(const Expression& expression);
  Rational exact_divisor(const Expression& expression);
  /// That a range of such numbers is not empty.
  void check_order(const Expression& range);

  /// `a + b` and `a * b`, refused at `place` if they pass the limit of numbers.
  [[nodiscard]] Integer sum(Integer a, Integer b, Span place) const;
  [[nodiscard]] Integer product(Integer a, Integer b, Span place) const;

  /// Reports that `name` is no known `what`, unless a broken declaration may have been its own.
  [[noreturn]] void fail_unknown(const Expression& name, std::string_view what,
                                 std::span<const std::string_view> known) const;
  void doubt(std::string_view name) { doubtful_.insert(name); }
  /// True if a broken declaration may have been that of `name`, or of its array.
  [[nodiscard]] bool is_doubtful(const Expression& name) const;

 private:
  enum class Stage : std::uint8_t { waiting, begun, done, failed };
  struct Entry {
    Span place;
    const Expression* expression;
    bool is_overridden = false;
    Stage stage = Stage::waiting;
    ConstantValue value;
  };

  void define(const std::string& name, const std::string& text);
  void check_agreement(const ConstantSyntax& constant);
  ConstantValue value_of(Entry& entry, Span use);

  // constant_operators.cpp
  ConstantValue compute(const Expression& expression);
  Integer compute_number(const Expression& expression);
  bool compute_comparison(const Expression& expression);

  // decimals.cpp
  bool is_decimal(const Expression& expression);
  Rational compute_decimal(const Expression& expression);

  // clock.cpp
  Rational steps_per_second(const ClockSyntax& clock);
  void settle_clock();
  Integer steps_in(const Expression& time);

  std::span<const FileSyntax> files_;
  Reporter& reporter_;
  const Context& context_;
  Expand expand_;
  const ClockSyntax* clock_ = nullptr;
  std::optional<Rational> steps_per_second_;
  Stage clock_stage_ = Stage::waiting;
  std::map<std::string_view, Entry> entries_;
  std::set<std::string_view> doubtful_;
  std::deque<Source> define_sources_;
  std::deque<Expression> define_values_;
  unsigned depth_ = 0;
};

}  // namespace shieldsynth::language
