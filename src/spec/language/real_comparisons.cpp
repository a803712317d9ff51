// The part of `StepResolver` that reads comparisons of `real` signals. Each side is taken apart
// into linear pieces, one for each way that its `abs`, `min`, `max` and `?:` can go.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

bool StepResolver::is_real(const Expression& expression) const {
  const auto any_from = [&](std::size_t first) {
    return std::ranges::any_of(std::span(expression.operands).subspan(first),
                               [&](const Expression& operand) { return is_real(operand); });
  };
  switch (expression.form) {
    case Form::name: {
      const DeclaredSignal* declared = scope_.find(expression.name());
      return declared != nullptr && is_cut_into_cases(declared->signal.type);
    }
    case Form::choice:
      return any_from(1);
    case Form::sum:
    case Form::product:
    case Form::quotient:
    case Form::minus:
    case Form::magnitude:
    case Form::least:
    case Form::greatest:
    case Form::prev:
    case Form::design:
      return any_from(0);
    default:
      return false;
  }
}

void StepResolver::fail_real(Span place, std::string_view problem) {
  reporter_.fail(place, fmt::format("{}; for that, declare it with a range and a step, as in "
                                    "': -10..10 step 0.01'",
                                    problem));
}

Term StepResolver::real_less(const Piece& left, const Piece& right, Span place) {
  count_term(place);
  const Linear difference = left.value.plus(right.value.times(-1)).gathered();
  const bool is_sum = left.value.terms.size() + right.value.terms.size() > 1;
  const unsigned back = left.steps_back + right.steps_back;
  const bool reads_design = left.reads_design || right.reads_design;
  if (is_sum && back > 0) {
    fail_real(place, "'prev' of a 'real' can be compared only with a constant");
  }
  for (const auto& term : difference.terms) {
    if (difference.terms.size() == 1 || !term.first->signal.is_output()) continue;
    fail_real(place, fmt::format("the 'real' output {} can be compared only with a constant",
                                 in_quotes(term.first->signal.name)));
  }
  if (is_sum && reads_design) {
    fail_real(place, "'design' of a 'real' can be compared only with a constant");
  }
  Term term = names_.reals.less(left.value, right.value, reads_design ? Op::design : Op::signal);
  for (unsigned i = 0; i < back; ++i) term = make_term(Op::prev, 0, std::move(term));
  return term;
}

StepResolver::Pieces StepResolver::combined(Form form, const Pieces& left, const Pieces& right,
                                            Span place) {
  constexpr std::size_t kMostPieces = 256;
  Pieces result;
  for (const Piece& a : left) {
    for (const Piece& b : right) {
      const Term both = make_term(Op::conjunction, 0, copy(a.guard, place), copy(b.guard, place));
      if (form == Form::least || form == Form::greatest) {
        const Term first_wins =
            form == Form::least ? real_less(a, b, place) : real_less(b, a, place);
        result.emplace_back(a).guard = make_term(Op::conjunction, 0, both, first_wins);
        result.emplace_back(b).guard = make_term(Op::conjunction, 0, both, negated(first_wins));
        continue;
      }
      if (form == Form::product && !a.value.terms.empty() && !b.value.terms.empty())
        reporter_.fail(place, "a signal can be multiplied only by a constant");
      result.push_back({form == Form::sum       ? a.value.plus(b.value)
                        : a.value.terms.empty() ? b.value.times(a.value.constant)
                                                : a.value.times(b.value.constant),
                        both, std::max(a.steps_back, b.steps_back),
                        a.reads_design || b.reads_design});
    }
    if (result.size() > kMostPieces) {
      reporter_.refuse(
          place, fmt::format("this has more linear pieces than the limit of {}", kMostPieces));
    }
  }
  return result;
}

StepResolver::Pieces StepResolver::pieces(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const std::vector<Expression>& operands = expression.operands;
  const Span place = expression.text;
  const auto times = [&](const Pieces& some, const Rational& factor) {
    return combined(Form::product, some, {Piece{{{}, factor}}}, place);
  };
  if (expression.form == Form::choice) {
    const Term test = condition(operands[0]);
    Pieces all = combined(Form::sum, pieces(operands[1]), {Piece{{}, test}}, place);
    for (Piece& piece : combined(Form::sum, pieces(operands[2]), {Piece{{}, negated(test)}}, place))
      all.push_back(std::move(piece));
    return all;
  }
  if (!is_real(expression)) {
    const Typed value = number(expression);
    if (value.low != value.high) {
      fail_real(place, fmt::format("a 'real' cannot be added to or compared with {}",
                                   in_quotes(on_one_line(place))));
    }
    return {Piece{{{}, Rational(value.low, value.parts())}}};
  }
  switch (expression.form) {
    case Form::name:
      return {Piece{{{{scope_.find(expression.name()), 1}}}}};
    case Form::design: {
      design(expression);
      Pieces given = pieces(operands[0]);
      given[0].reads_design = true;
      return given;
    }
    case Form::prev: {
      Pieces before;
      look_back(expression, [&] { before = pieces(operands[0]); });
      for (Piece& piece : before) {
        piece.guard = make_term(Op::prev, 0, std::move(piece.guard));
        if (!piece.value.terms.empty()) ++piece.steps_back;
      }
      return before;
    }
    case Form::minus:
      return times(pieces(operands[0]), -1);
    case Form::quotient:
      if (mentions_signal(operands[1]))
        reporter_.fail(operands[1].text, "a divisor must be a constant");
      return times(pieces(operands[0]), 1 / constants_.exact_divisor(operands[1]));
    case Form::magnitude: {
      Pieces all;
      for (const Piece& piece : pieces(operands[0])) {
        const Term is_negative = real_less(piece, {}, place);
        all.push_back(times({piece}, -1)[0]);
        all.back().guard = make_term(Op::conjunction, 0, piece.guard, is_negative);
        all.emplace_back(piece).guard =
            make_term(Op::conjunction, 0, piece.guard, negated(is_negative));
      }
      return all;
    }
    default:
      break;
  }
  Pieces all = pieces(operands[0]);
  for (const Expression& operand : std::span(operands).subspan(1))
    all = combined(expression.form, all, pieces(operand), place);
  return all;
}

Term StepResolver::real_comparison(const Expression& left, Span relation, const Expression& right,
                                   Span whole) {
  return exactly(whole, reporter_, [&] {
    const Pieces firsts = pieces(left);
    const Pieces seconds = pieces(right);
    Term any{Op::disjunction};
    for (const Piece& a : firsts) {
      for (const Piece& b : seconds) {
        Term differs{Op::disjunction};
        if (relation != ">" && relation != "<=") differs.operands.push_back(real_less(a, b, whole));
        if (relation != "<" && relation != ">=") differs.operands.push_back(real_less(b, a, whole));
        const bool is_strict = relation == "<" || relation == ">" || relation == "!=";
        any.operands.push_back(make_term(Op::conjunction, 0, copy(a.guard, whole),
                                         copy(b.guard, whole),
                                         is_strict ? differs : negated(differs)));
      }
    }
    return any;
  });
}

}  // namespace shieldsynth::language
