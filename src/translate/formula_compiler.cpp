#include "formula_compiler.hpp"

#include <fmt/format.h>

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/translate/translate.hpp"
#include "unfolding.hpp"

namespace shieldsynth::language {
namespace {

/// The most that `prev` moves the present step.
constexpr int kStepsBack = 16;

/// Joins halves rather than one term at a time, which keeps most intermediate results small.
template <class Value, class One, class Join>
Value folded(std::span<const Term> terms, const Value& none, const One& one, const Join& join) {
  if (terms.size() <= 1) return terms.empty() ? none : one(terms[0]);
  const Value first = folded(terms.first(terms.size() / 2), none, one, join);
  return join(first, folded(terms.subspan(terms.size() / 2), none, one, join));
}

}  // namespace

Node TermCompiler::demand(const Term& term, std::size_t step) {
  const auto now = [&](const Term& operand) { return demand(operand, step); };
  const auto both_operands = [&](const auto& compile) {
    auto first = compile(term.operands[0]);
    return std::pair(std::move(first), compile(term.operands[1]));
  };
  if ((term.op == Op::next || term.op == Op::until) &&
      term.value + (term.op == Op::next ? step : 0) > kMaxTranslatedBound + kStepsBack) {
    timeline_.refuse(fmt::format("the rule's automaton would count past the limit of {} steps",
                                 kMaxTranslatedBound));
  }
  switch (term.op) {
    case Op::equal:
    case Op::less: {
      const auto [a, b] = both_operands([&](const Term& operand) { return word(operand, step); });
      return term.op == Op::equal ? arithmetic_.equal(a, b) : arithmetic_.less(a, b);
    }
    case Op::negation:
      return timeline_.negation(now(term.operands[0]));
    case Op::conjunction:
      return folded(term.operands, kTrue, now,
                    [&](Node f, Node g) { return timeline_.conjunction(f, g); });
    case Op::disjunction:
      return folded(term.operands, kFalse, now,
                    [&](Node f, Node g) { return timeline_.disjunction(f, g); });
    case Op::implication: {
      const auto [f, g] = both_operands(now);
      return timeline_.choose(f, g, kTrue);
    }
    case Op::equivalence: {
      const auto [f, g] = both_operands(now);
      return timeline_.negation(timeline_.difference(f, g));
    }
    case Op::next:
      return demand(term.operands[0], step + static_cast<std::size_t>(term.value));
    case Op::until:
    case Op::weak_until: {
      const auto [hold, goal] = both_operands(now);
      if (term.op == Op::weak_until) return timeline_.until(hold, goal, std::nullopt);
      return timeline_.until(hold, goal, static_cast<std::uint32_t>(term.value));
    }
    default:
      return word(term, step)[0];
  }
}

Word TermCompiler::word(const Term& term, std::size_t step) {
  switch (term.op) {
    case Op::constant:
      return Arithmetic::constant(term.value);
    case Op::signal: {
      const std::size_t signal = timeline_.alphabet().find(term.signal).value();
      return memoized(signals_, step * kMaxLetterBits + signal,
                      [&] { return arithmetic_.signal(signal, step); });
    }
    case Op::prev:
      return word(term.operands[0], step - 1);
    case Op::sum:
      return folded(
          term.operands, Arithmetic::constant(0),
          [&](const Term& operand) { return word(operand, step); },
          [&](const Word& a, const Word& b) { return arithmetic_.sum(a, b); });
    case Op::scale:
      return arithmetic_.scaled(word(term.operands[0], step), term.value);
    default:
      return {demand(term, step), kFalse};
  }
}

Automaton compile_formula(const Term& formula, const Alphabet& alphabet, const Location& rule) {
  Automaton unfolded;
  {
    Timeline timeline(alphabet, rule);
    const unsigned steps_back = prev_depth(formula);
    unfolded = unfold(timeline, TermCompiler(timeline).demand(formula, steps_back), steps_back);
  }
  return minimize(alphabet, without_dead_ends(alphabet, unfolded));
}

}  // namespace shieldsynth::language
