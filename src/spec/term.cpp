#include "shieldsynth/spec/term.hpp"

#include <algorithm>

namespace shieldsynth {

Term related(Term left, std::string_view relation, Term right) {
  if (relation == ">" || relation == "<=") std::swap(left, right);
  const Op op = relation == "==" || relation == "!=" ? Op::equal : Op::less;
  Term term = make_term(op, 0, std::move(left), std::move(right));
  return relation == "!=" || relation == "<=" || relation == ">=" ? negated(std::move(term)) : term;
}

bool is_temporal(const Term& term) {
  return term.op == Op::next || term.op == Op::until || term.op == Op::weak_until ||
         std::ranges::any_of(term.operands, is_temporal);
}

unsigned prev_depth(const Term& term) {
  unsigned depth = 0;
  for (const Term& operand : term.operands) depth = std::max(depth, prev_depth(operand));
  return depth + (term.op == Op::prev ? 1 : 0);
}

void add_names(const Term& term, std::set<std::string_view>& names) {
  if (term.op == Op::signal || term.op == Op::design) names.insert(term.signal);
  for (const Term& operand : term.operands) add_names(operand, names);
}

}  // namespace shieldsynth
