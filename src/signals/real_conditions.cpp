#include "shieldsynth/signals/real_conditions.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {
namespace {

std::string sum_text(const RealSum& sum, const std::vector<std::string>& group) {
  std::string text;
  const auto add = [&](double factor, const std::string& rest) {
    text += text.empty() ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + ");
    text += rest;
  };
  for (const auto& [place, factor] : sum.terms) {
    const double size = std::abs(factor);
    add(factor, size == 1 ? group[place] : number_text(size) + " * " + group[place]);
  }
  if (sum.constant != 0 || text.empty()) add(sum.constant, number_text(std::abs(sum.constant)));
  return text;
}

RealQuestion is_below(const std::string& name, double bound, bool or_equal, std::int64_t yes,
                      std::int64_t no) {
  return {fmt::format("{} {} {}", name, or_equal ? "<=" : "<", number_text(bound)),
          fmt::format("{} {} {}", name, or_equal ? ">" : ">=", number_text(bound)), name, yes, no};
}

RealQuestion question_of(const RealTest& test, const std::vector<std::string>& group) {
  const std::string left = sum_text(test.left, group);
  const std::string right = sum_text(test.right, group);
  if (test.left.terms.size() + test.right.terms.size() > 1)
    return {left + " < " + right, left + " >= " + right, "", test.yes, test.no};
  return test.right.terms.empty() ? is_below(left, test.right.constant, false, test.yes, test.no)
                                  : is_below(right, test.left.constant, true, test.no, test.yes);
}

class ConditionWriter {
 public:
  struct Condition {
    std::string text;
    bool is_disjunction = false;
    /// Where the root asks of one signal, and the answer is the same all the way below: that.
    std::string settled_below;

    [[nodiscard]] bool is_constant() const { return text == "true" || text == "false"; }
    [[nodiscard]] std::string bracketed() const { return is_disjunction ? "(" + text + ")" : text; }
  };

  ConditionWriter(const std::vector<RealQuestion>& questions,
                  const std::function<bool(std::int64_t)>& holds)
      : questions_(questions), holds_(holds) {}

  [[nodiscard]] Condition at(std::int64_t node) const {
    constexpr std::size_t kLongest = 1000;
    if (node < 0) return {holds_(-1 - node) ? "true" : "false"};
    const RealQuestion& question = questions_[static_cast<std::size_t>(node)];
    const Condition yes = at(question.yes);
    Condition no = at(question.no);
    const std::string below =
        question.subject.empty() || !yes.is_constant() ? "" : question.subject + " " + yes.text;
    // A signal's constants come in ascending order, so the next one's question covers this one.
    if (yes.text == no.text || (!below.empty() && below == no.settled_below)) return no;
    if (yes.text.size() + no.text.size() > kLongest) no = {"..."};
    Condition result = branching(question, yes, no);
    result.settled_below = below;
    return result;
  }

 private:
  static std::string guarded(const std::string& guard, const Condition& rest) {
    if (rest.text == "true") return guard;
    const std::size_t place = guard.rfind(" >= ");
    const auto spelled = [&](const char* relation) {
      return std::string(guard).replace(place, 4, relation);
    };
    if (place != std::string::npos && rest.text == spelled(" <= ")) return spelled(" == ");
    return guard + " && " + rest.bracketed();
  }

  static Condition branching(const RealQuestion& question, const Condition& yes,
                             const Condition& no) {
    if (yes.text == "false") return {guarded(question.denial, no)};
    if (no.text == "false") return {guarded(question.text, yes)};
    if (yes.text == "true") return {question.text + " || " + no.text, true};
    if (no.text == "true") return {question.denial + " || " + yes.text, true};
    return {guarded(question.text, yes) + " || " + guarded(question.denial, no), true};
  }

  const std::vector<RealQuestion>& questions_;
  const std::function<bool(std::int64_t)>& holds_;
};

}  // namespace

std::vector<RealQuestion> questions_of(const Signal& signal) {
  const RealForm& form = *signal.type.real;
  std::vector<RealQuestion> questions;
  for (const RealTest& test : form.tests) questions.push_back(question_of(test, form.group));
  if (form.cases.empty()) return questions;
  questions.push_back(
      {signal.name + " is NaN", signal.name + " is a number", "", -1 - form.nan_code, 1});
  // The cases are open intervals, with a single number between each two.
  for (std::size_t next = 1; next < form.cases.size(); ++next) {
    const bool ends_a_point = next % 2 == 0;
    questions.push_back(is_below(signal.name, form.cases[ends_a_point ? next - 1 : next].low,
                                 ends_a_point, -1 - form.cases[next - 1].first_code,
                                 static_cast<std::int64_t>(next) + 1));
  }
  questions.back().no = -1 - form.cases.back().first_code;
  return questions;
}

std::string real_condition(const Signal& signal, const std::function<bool(std::int64_t)>& holds) {
  const std::vector<RealQuestion> questions = questions_of(signal);
  const ConditionWriter writer(questions, holds);
  const RealForm& form = *signal.type.real;
  if (!form.cases.empty() && !holds(form.nan_code)) {
    // No comparison holds of a NaN anyway.
    const ConditionWriter::Condition of_numbers = writer.at(1);
    if (!of_numbers.is_constant()) return of_numbers.bracketed();
  }
  return writer.at(questions.empty() ? -1 : 0).bracketed();
}

}  // namespace shieldsynth
