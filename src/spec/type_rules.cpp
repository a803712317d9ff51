#include "type_rules.hpp"

#include <fmt/format.h>

#include <utility>

#include "language/real_cases.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {
namespace {

Rule valid_codes_rule(const Signal& signal) {
  const SignalType& type = signal.type;
  return {signal.name + "_valid", RuleKind::valid_codes,
          type.real ? fmt::format("{} stays in {}", signal.name, steps_text(type))
          : type.kind == TypeKind::integer
              ? fmt::format("{} stays in {}..{}", signal.name, type.low, type.high)
              : fmt::format("the code of {} names a value", signal.name),
          signal.where, std::make_shared<const RuleBody>(ValidCodes{signal.name})};
}

Rule number_rule(const Signal& output) {
  const Integer first = output.type.real->nan_code;
  const Term code = signal_term(output.name);
  const Term is_number =
      make_term(Op::disjunction, 0, related(code, "<", constant_term(first)),
                related(code, ">=", constant_term(first + language::kCodesAfterZero)));
  return {output.name + "_valid", RuleKind::valid_codes, output.name + " is a number", output.where,
          std::make_shared<const RuleBody>(forever(is_number))};
}

}  // namespace

std::vector<Rule> type_rules(const Specification& specification) {
  std::vector<Rule> rules;
  for (const Signal& signal : specification.signals) {
    if (!signal.is_output()) continue;
    if (is_cut_into_cases(signal.type)) rules.push_back(number_rule(signal));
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

std::vector<Rule> type_assumptions(const Specification& specification) {
  std::vector<Rule> assumptions;
  for (const Signal& signal : specification.signals) {
    if (!signal.at) continue;
    Term arrives = forever(
        related(signal_term(*signal.at), "==", make_term(Op::prev, 0, signal_term(signal.name))));
    // The verdict is for a vehicle that starts at its `from`. A shield starts from anywhere.
    if (!signal.from) arrives = make_term(Op::next, 1, std::move(arrives));
    assumptions.push_back(
        {signal.name + "_at", RuleKind::connected,
         fmt::format("{} is the waypoint last sent as {}", *signal.at, signal.name), signal.where,
         std::make_shared<const RuleBody>(std::move(arrives))});
  }
  return assumptions;
}

}  // namespace shieldsynth
