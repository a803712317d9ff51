#include "slips.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lexer.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

bool can_go_on(const Expression& formula) {
  return formula.form == Form::always || formula.form == Form::never ||
         formula.form == Form::until || std::ranges::any_of(formula.operands, can_go_on);
}

/// Whether each part starts with a temporal operator, and so says which steps it means.
bool names_its_steps(const Expression& formula) {
  if (formula.form == Form::negation || formula.form == Form::conjunction ||
      formula.form == Form::disjunction) {
    return std::ranges::all_of(formula.operands, names_its_steps);
  }
  return formula.form == Form::truth || formula.form == Form::next ||
         formula.form == Form::within || formula.form == Form::throughout;
}

bool is_bare_implication(const Expression& formula) {
  return formula.form == Form::implication &&
         formula.text.data() == formula.operands[0].text.data();
}

}  // namespace

void warn_of_slips(const RuleSyntax& rule, const Expression& formula, Reporter& reporter) {
  if (!rule.is_assumption && !can_go_on(formula) && !names_its_steps(formula)) {
    reporter.warn(rule.formula.value().text,
                  fmt::format("rule {} is applied at the first step only; did you mean "
                              "'always ...'? If not, write 'next[0] (...)'",
                              in_quotes(unquoted(rule.name))));
  }
  if (formula.form == Form::never && formula.use == formula.operands[0].use &&
      is_bare_implication(formula.operands[0])) {
    reporter.warn(formula.operands[0].mark,
                  "'never f -> g' means 'always f && !g'; did you mean 'never f && g'? If not, "
                  "write 'never (f -> g)'");
  }
}

}  // namespace shieldsynth::language
