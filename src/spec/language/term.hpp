// Formulas with their names looked up and their types checked, in a few basic operators.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "reporter.hpp"

namespace shieldsynth::language {

/// Every term is a whole number; a condition is one that is 0 or 1.
enum class Op : std::uint8_t {
  constant,
  signal,  ///< Its value; for a code that names none, the nearest.
  prev,
  sum,
  scale,  ///< `value` times the operand.
  equal,
  less,
  negation,
  conjunction,
  disjunction,
  implication,
  equivalence,
  next,        ///< In `value` steps.
  until,       ///< The first operand until the second, which comes within `value` steps.
  weak_until,  ///< The same, but the second need never come.
};

struct Term {
  Op op = Op::constant;
  std::int64_t value = 0;
  std::vector<Term> operands;
  std::string signal;
  Span place;  ///< Of an implication: its left side.
};

template <class... Operands>
Term make_term(Op op, std::int64_t value = 0, Operands... operands) {
  Term term{op, value};
  (term.operands.push_back(std::move(operands)), ...);
  return term;
}

inline Term constant_term(std::int64_t value) { return make_term(Op::constant, value); }
inline Term negated(Term term) { return make_term(Op::negation, 0, std::move(term)); }
inline Term forever(Term term) {
  return make_term(Op::weak_until, 0, std::move(term), constant_term(0));
}

/// `relation` is one of the six comparisons, as it is written.
inline Term related(Term left, Span relation, Term right) {
  if (relation == ">" || relation == "<=") std::swap(left, right);
  const Op op = relation == "==" || relation == "!=" ? Op::equal : Op::less;
  Term term = make_term(op, 0, std::move(left), std::move(right));
  return relation == "!=" || relation == "<=" || relation == ">=" ? negated(std::move(term)) : term;
}

/// True if the term speaks of later steps.
inline bool is_temporal(const Term& term) {
  return term.op == Op::next || term.op == Op::until || term.op == Op::weak_until ||
         std::ranges::any_of(term.operands, is_temporal);
}

/// The most steps that the term looks back.
inline unsigned prev_depth(const Term& term) {
  unsigned depth = 0;
  for (const Term& operand : term.operands) depth = std::max(depth, prev_depth(operand));
  return depth + (term.op == Op::prev ? 1 : 0);
}

}  // namespace shieldsynth::language
