#include "rule_sets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {

RuleKind role_of(const Rule& rule, const Specification& specification) {
  const auto* valid = std::get_if<ValidCodes>(rule.body.get());
  const auto is_subject = [&](const ComputedVariable& one) {
    return one.signal.name == valid->name;
  };
  return valid != nullptr && std::ranges::any_of(specification.variables, is_subject)
             ? RuleKind::connected
             : rule.kind;
}

RuleSet rules_of(const RuleAutomata& specification, std::initializer_list<RuleKind> kinds) {
  RuleSet rules = all_rules(specification);
  std::erase_if(rules, [&](const CompiledRule* rule) {
    return std::ranges::count(kinds, role_of(*rule, specification.source)) == 0;
  });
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

std::string rule_names(const Specification& specification, std::span<const std::size_t> rules) {
  std::vector<std::string> names;
  for (const std::size_t rule : rules) names.push_back(printable(specification.rules[rule].name));
  return listed(names);
}

Diagnostic note_at(const Rule& rule) {
  return {Severity::note, rule.where,
          fmt::format("rule {} {} here", in_quotes(rule.name),
                      rule.kind == RuleKind::written     ? "is"
                      : rule.kind == RuleKind::connected ? "comes with the output"
                                                         : "comes with the variable")};
}

std::string unrealizable_text(const std::string& names, std::size_t count) {
  if (count == 1) return fmt::format("Unrealizable: {} cannot be kept, even on its own.\n", names);
  return fmt::format(
      "Unrealizable: {} cannot be kept together.\nWithout any one of them, the rest of them can.\n",
      names);
}

std::vector<bool> signals_behind(const Observers& observers, std::span<const ir::Id> words) {
  const std::vector<ir::Id> cone = cone_of(observers.module, words, ir::Reach::through_registers);
  std::vector<bool> read;
  for (const ir::Id sent : observers.sent) read.push_back(std::ranges::binary_search(cone, sent));
  return read;
}

std::vector<bool> reached_by_legs(const Signal& signal) {
  std::vector<bool> reached(signal.type.names.size(), !signal.from);
  std::vector<Code> pending;
  if (signal.from) pending.push_back(signal.type.encode(*signal.from));
  while (!pending.empty()) {
    const Code from = pending.back();
    pending.pop_back();
    if (reached[from]) continue;
    reached[from] = true;
    pending.insert(pending.end(), signal.type.map->legs[from].begin(),
                   signal.type.map->legs[from].end());
  }
  return reached;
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
