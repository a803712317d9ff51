#include "rule_sets.hpp"

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {

RuleSet rules_of(const RuleAutomata& specification, std::initializer_list<RuleKind> kinds) {
  RuleSet rules = all_rules(specification);
  std::erase_if(
      rules, [&](const CompiledRule* rule) { return std::ranges::count(kinds, rule->kind) == 0; });
  return rules;
}

Automaton background_of(const RuleAutomata& specification) {
  return compose(*specification.alphabet, environment_of(specification),
                 rules_of(specification, {RuleKind::valid_codes}));
}

RuleSet minimal_rules(const Alphabet& alphabet, Automaton base,
                      std::span<const CompiledRule* const> rules,
                      const std::function<bool(const Automaton&)>& property) {
  // The rule that completes the shortest prefix with the property is needed, and no later one is.
  RuleSet needed;
  while (!property(base)) {
    ensure(!rules.empty(), "all the rules together have the property");
    Automaton prefix = base;
    std::size_t last = 0;
    for (; last + 1 < rules.size(); ++last) {
      prefix = compose(alphabet, std::move(prefix), rules.subspan(last, 1));
      if (property(prefix)) break;
    }
    needed.insert(needed.begin(), rules[last]);
    base = compose(alphabet, std::move(base), rules.subspan(last, 1));
    rules = rules.first(last);
  }
  return needed;
}

std::string rule_names(const RuleSet& rules) {
  std::vector<std::string> names;
  for (const CompiledRule* rule : rules) names.push_back(printable(rule->name));
  return listed(names);
}

std::vector<Node> distinct_shapes(const Automaton& automaton) {
  std::vector<Node> shapes;
  shapes.reserve(automaton.size());
  for (std::size_t state = 0; state < automaton.size(); ++state)
    shapes.push_back(automaton.shape(state));
  sort_unique(shapes);
  return shapes;
}

void mark_signals_read(const Alphabet& alphabet, const Automaton& automaton,
                       std::vector<bool>& read) {
  Diagrams& diagrams = alphabet.diagrams();
  diagrams.walk(distinct_shapes(automaton), [&](Node node) {
    if (!is_leaf(node)) read[alphabet.bit_of(diagrams.variable(node)).signal] = true;
  });
}

}  // namespace shieldsynth
