#include "goal_resolver.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shieldsynth::language {
namespace {

/// The first operator in it that speaks of later steps.
const Expression* look_ahead_in(const Expression& formula) {
  if (formula.form == Form::until || formula.form >= Form::always) return &formula;
  for (const Expression& operand : formula.operands) {
    if (const Expression* found = look_ahead_in(operand)) return found;
  }
  return nullptr;
}

}  // namespace

bool speaks_of_eventually(const Expression& formula) {
  return formula.form == Form::eventually ||
         std::ranges::any_of(formula.operands, speaks_of_eventually);
}

Term resolve_goal(const Expression& formula, std::string_view what, Names& names) {
  Reporter& reporter = names.reporter;
  const auto demand = [&](const Expression& part, Form form) {
    if (part.form == form) return;
    const Reporter::Inside inside(reporter, part.use);
    reporter.fail(part.text,
                  fmt::format("{} is 'always eventually f' or 'always f -> eventually g'", what));
  };
  const auto condition = [&](const Expression& part) {
    if (const Expression* ahead = look_ahead_in(part)) {
      const Reporter::Inside inside(reporter, ahead->use);
      reporter.fail(
          ahead->mark,
          fmt::format("the conditions of {} are about one step, and '{}' speaks of later ones",
                      what, ahead->mark));
    }
    return StepResolver(names).condition(part);
  };
  demand(formula, Form::always);
  const Expression& body = formula.operands[0];
  const bool has_request = body.form == Form::implication;
  const Expression& wish = has_request ? body.operands[1] : body;
  demand(wish, Form::eventually);
  if (wish.operands.size() > 1) {
    const Reporter::Inside inside(reporter, wish.use);
    reporter.fail(
        wish.mark,
        "'eventually' takes no bound; write 'within[n]' in a rule, or give a goal a 'patience'");
  }
  if (!has_request) return condition(wish.operands[0]);
  Term request = condition(body.operands[0]);
  const Term unanswered = negated(condition(wish.operands[0]));
  return negated(make_term(Op::since, 0, unanswered,
                           make_term(Op::conjunction, 0, std::move(request), unanswered)));
}

}  // namespace shieldsynth::language
