// The way from doubles to the integers that a shield works on, and back.
//
// A `real`, or a range with a `step`, is an integer signal to the engines and the checker. Its
// `RealForm` says what the integers stand for. The C header and the Python module are printed from
// these forms, and do as `RealPorts` does, operation for operation.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/signals/rational.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// Added up in order, the constant last. Each product and each sum is rounded to a double.
struct RealSum {
  std::vector<std::pair<std::size_t, double>> terms;  ///< A place in the group, and its factor.
  double constant = 0;
};

/// A node of a decision tree, which asks `left < right`. It leads to a later node, or to the case
/// `-1 - next`. No node asks what the nodes before it have settled, so that rounding cannot give a
/// combination of answers that no numbers have.
struct RealTest {
  RealSum left;
  RealSum right;
  int yes = 0;
  int no = 0;
};

/// The doubles of an output from `start` up to the next cell's.
struct RealCell {
  double start = 0;
  std::int64_t code = 0;
};

/// The codes of an output from `first_code` up to the next case's, which no rule tells apart.
struct RealCase {
  std::int64_t first_code = 0;
  double low = 0;  ///< Its least and its greatest finite double.
  double high = 0;
};

struct RealForm {
  enum class Shape : std::uint8_t {
    steps,   ///< The integer counts steps.
    input,   ///< It numbers the cases of a group of inputs, and is 0 in all but the first of them.
    output,  ///< It places the number so that the nearest code is of the nearest case.
    number,  ///< It is the 64 bits of the double itself, as a trace carries it.
  };

  Shape shape = Shape::steps;
  double from = 0;  ///< What an input's NaN is read as before any number has come.
  Rational step;

  // Of the first input of a group.
  std::vector<std::string> group;
  std::vector<RealTest> tests;                ///< The root comes first. None if there is one case.
  std::vector<std::vector<double>> examples;  ///< By case, a number for each of the group.

  // Of an output. Both lists ascend.
  std::vector<RealCell> cells;
  std::vector<RealCase> cases;
  std::int64_t nan_code = 0;  ///< Beside the code of 0. A rule forbids it.

  std::string as_steps;  ///< Of a `real`: a type with a `step` that could stand in its place.
};

/// Whether it is declared `real`, so that its codes mean nothing outside the shield.
bool is_cut_into_cases(const SignalType& type);
bool has_real_ports(std::span<const Signal> signals);
/// Throws for the first `real`, and shows how to declare it. `user` is what cannot take one.
void refuse_reals(std::span<const Signal> signals, std::string_view user);

/// All of the form, in one text.
std::string spelled_out(const RealForm& form);
/// As in `0..40 step 0.1`.
std::string steps_text(const SignalType& type);
/// The fewest digits that read back as `number`.
std::string number_text(double number);
/// A number that the code of a type with a form stands for.
std::string real_text(const SignalType& type, const Bits& code);

/// The least and the greatest number that the bits of the type can spell.
std::pair<std::int64_t, std::int64_t> code_range(const SignalType& type);

/// The signals as a trace has them: each with a form has the shape `number`.
std::vector<Signal> as_numbers(std::vector<Signal> signals);

/// Turns the steps of one run from numbers into codes and back. Both are `Values`: numbers are
/// those of `as_numbers`.
class RealPorts {
 public:
  explicit RealPorts(std::vector<Signal> signals);

  /// Forgets the inputs' last numbers.
  void reset();
  /// Starts a step.
  Values codes_of(const Values& numbers);
  /// The numbers that are sent in this step, for the shield's codes.
  [[nodiscard]] Values sent(const Values& corrected) const;
  /// Numbers that have these codes. Where a case is too thin for doubles, they have others.
  [[nodiscard]] Values example_of(const Values& codes) const;

  /// In this step an input was NaN.
  [[nodiscard]] bool lost_input() const { return lost_input_; }
  /// In this step an output with a `step` was NaN, or too large for its bits.
  [[nodiscard]] bool mended_output() const { return mended_output_; }

 private:
  std::vector<Signal> signals_;
  std::vector<std::vector<std::size_t>> groups_;
  std::vector<double> numbers_;
  Values codes_;
  bool lost_input_ = false;
  bool mended_output_ = false;
};

/// The places among the signals of the form's group.
std::vector<std::size_t> group_of(const RealForm& form, std::span<const Signal> signals);
/// The case that the tests give for a number of each of the group.
std::int64_t case_of(std::span<const RealTest> tests, std::span<const double> numbers);

}  // namespace shieldsynth
