#include "type_rules.hpp"

#include <fmt/format.h>

namespace shieldsynth {
namespace {

Rule valid_codes_rule(const Signal& signal) {
  const SignalType& type = signal.type;
  return {signal.name + "_valid", RuleKind::valid_codes,
          type.kind == TypeKind::integer
              ? fmt::format("{} stays in {}..{}", signal.name, type.low, type.high)
              : fmt::format("the code of {} names a value", signal.name),
          signal.where, std::make_shared<const RuleBody>(ValidCodes{signal.name})};
}

}  // namespace

std::vector<Rule> type_rules(const Specification& specification) {
  std::vector<Rule> rules;
  for (const Signal& signal : specification.signals) {
    if (!signal.is_output()) continue;
    if (signal.type.has_spare_codes()) rules.push_back(valid_codes_rule(signal));
    if (signal.type.kind != TypeKind::waypoint) continue;
    rules.push_back(
        {signal.name + "_connected", RuleKind::connected,
         fmt::format("{} stays or takes one leg of {}", signal.name, signal.type.map->name),
         signal.where, std::make_shared<const RuleBody>(Connected{signal.name})});
  }
  for (const ComputedVariable& variable : specification.variables) {
    if (variable.signal.type.kind == TypeKind::integer) {
      rules.push_back(valid_codes_rule(variable.signal));
    }
  }
  return rules;
}

}  // namespace shieldsynth
