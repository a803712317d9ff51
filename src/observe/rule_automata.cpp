#include "shieldsynth/observe/rule_automata.hpp"

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/translate/translate.hpp"
#include "unfold.hpp"

namespace shieldsynth {

Automaton automaton_of(const Rule& rule, const RuleAutomata& rules) {
  const Alphabet& alphabet = *rules.alphabet;
  if (can_translate(rule, alphabet)) return translate(rule, alphabet);
  Automaton unfolded = observing::unfold_observer(rule, rules.source, alphabet);
  if (!std::holds_alternative<WrittenAutomaton>(*rule.body)) {
    unfolded = without_dead_ends(alphabet, unfolded);
  }
  return minimize(alphabet, unfolded);
}

RuleAutomata compile_rules(const Specification& specification, const Context& context) {
  RuleAutomata result{with_latches_as_inputs(specification)};
  result.alphabet = alphabet_of(result.source, context);
  ErrorCollector errors;
  const auto add_each = [&](const std::vector<Rule>& rules, std::vector<CompiledRule>& to) {
    for (const Rule& rule : rules)
      errors.attempt([&] { to.push_back({rule, automaton_of(rule, result)}); });
  };
  add_each(specification.rules, result.rules);
  add_each(specification.assumptions, result.assumptions);
  errors.throw_if_any();
  return result;
}

Automaton automaton_of(const Term& formula, const Location& where, const RuleAutomata& rules) {
  return automaton_of({.where = where, .body = std::make_shared<const RuleBody>(formula)}, rules);
}

}  // namespace shieldsynth
