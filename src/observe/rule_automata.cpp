#include "shieldsynth/observe/rule_automata.hpp"

#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth {
namespace {

Automaton compiled(const Rule& rule, const RuleAutomata& rules) {
  return translate(rule, *rules.alphabet);
}

}  // namespace

RuleAutomata compile_rules(const Specification& specification, const Context& context) {
  RuleAutomata result{with_latches_as_inputs(specification)};
  result.alphabet = alphabet_of(result.source, context);
  ErrorCollector errors;
  const auto add_each = [&](const std::vector<Rule>& rules, std::vector<CompiledRule>& to) {
    for (const Rule& rule : rules)
      errors.attempt([&] { to.push_back({rule, compiled(rule, result)}); });
  };
  add_each(specification.rules, result.rules);
  add_each(specification.assumptions, result.assumptions);
  errors.throw_if_any();
  return result;
}

Automaton automaton_of(const Term& formula, const Location& where, const RuleAutomata& rules) {
  return compiled({.where = where, .body = std::make_shared<const RuleBody>(formula)}, rules);
}

}  // namespace shieldsynth
