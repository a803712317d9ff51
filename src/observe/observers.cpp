#include "shieldsynth/observe/observers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "automata.hpp"
#include "obligations.hpp"
#include "observing.hpp"
#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace observing {
namespace {

class RuleObserver {
 public:
  RuleObserver(StepTerms& terms, Memory& memory, const Context& context)
      : terms_(terms), memory_(memory), builder_(memory.builder()), context_(context) {}

  Observer observe(const Rule& rule, std::string_view statement) {
    context_.check();
    memory_.begin(rule.name, fmt::format("{} {}: {}", statement, rule.name, rule.text));
    Observer observer{std::visit([&](const auto& body) { return breach(rule, body); }, *rule.body)};
    for (const Trigger& trigger : rule.triggers) {
      observer.triggers.push_back(terms_.condition(trigger.condition));
    }
    return observer;
  }

 private:
  ir::Id breach(const Rule& rule, const Term& formula) {
    return breach_of_formula(formula, rule.where, terms_, memory_, context_);
  }
  ir::Id breach(const Rule& /*rule*/, const ValidCodes& valid) {
    const SignalType& type = terms_.signal(valid.name).type;
    return builder_.invert(
        ir::Numbers(builder_).is_between(terms_.raw(valid.name), type.low, type.high));
  }
  ir::Id breach(const Rule& /*rule*/, const Connected& connected) {
    return breach_of_flight(terms_.signal(connected.name), terms_, memory_);
  }
  ir::Id breach(const Rule& rule, const WrittenAutomaton& written) {
    return breach_of_written(rule, written, terms_, memory_, context_);
  }
  ir::Id breach(const Rule& rule, const DfaRule& /*file*/) {
    return breach_of_file(rule, terms_, memory_, context_);
  }
  ir::Id breach(const Rule& rule, const HoaRule& /*file*/) {
    return breach_of_file(rule, terms_, memory_, context_);
  }
  ir::Id breach(const Rule& /*rule*/, const CircuitRule& circuit) {
    const ir::Module& module = *circuit.module;
    ir::Copier& copy = copiers_.try_emplace(&module, module, builder_).first->second;
    for (const ir::Id id : cone_of(module, {&circuit.breach, 1}, ir::Reach::through_registers)) {
      if (module[id].op != ir::Op::input) continue;
      copy.bind(id, terms_.raw(module.inputs[module[id].index].name).bits);
    }
    copy.add_registers({&circuit.breach, 1});
    copy.close();
    return copy(circuit.breach);
  }

  StepTerms& terms_;
  Memory& memory_;
  ir::Builder& builder_;
  const Context& context_;
  std::map<const ir::Module*, ir::Copier> copiers_;
};

/// Moves the module in, without what was made on the way and came to nothing.
void keep_needed(Observers& observers, Memory& memory) {
  const ir::Module& module = memory.builder().module();
  std::vector<ir::Id*> results;
  for (auto* words : {&observers.sent, &observers.design, &observers.preferences}) {
    for (ir::Id& word : *words) results.push_back(&word);
  }
  for (ir::Number& variable : observers.variables) results.push_back(&variable.bits);
  for (auto* list : {&observers.rules, &observers.assumptions}) {
    for (Observer& observer : *list) {
      results.push_back(&observer.breach);
      for (ir::Id& trigger : observer.triggers) results.push_back(&trigger);
    }
  }
  std::vector<ir::Id> roots;
  roots.reserve(results.size());
  for (const ir::Id* result : results) roots.push_back(*result);
  const std::vector<ir::Id> needed = cone_of(module, roots, ir::Reach::through_registers);
  for (const Counter& counter : memory.counters()) {
    if (std::ranges::binary_search(needed, counter.present)) observers.counters.push_back(counter);
  }
  for (Counter& counter : observers.counters) results.push_back(&counter.present);
  observers.module = ir::swept(module, results);
}

}  // namespace

Observers observers_of(const Specification& specification, Strays strays, const Context& context) {
  ensure(specification.latches.empty(), "latches are inputs to the observers");
  Observers observers;
  Memory memory;
  StepTerms terms(specification, strays, memory, observers, context);
  RuleObserver each(terms, memory, context);
  ErrorCollector errors;
  for (const Rule& rule : specification.rules) {
    errors.attempt([&] { observers.rules.push_back(each.observe(rule, "rule")); });
  }
  for (const Rule& rule : specification.assumptions) {
    errors.attempt([&] { observers.assumptions.push_back(each.observe(rule, "assume")); });
  }
  errors.throw_if_any();
  for (const Preference& preference : specification.preferences) {
    memory.begin(preference.name, fmt::format("prefer {}: {}", preference.name, preference.text));
    observers.preferences.push_back(terms.condition(preference.condition));
  }
  keep_needed(observers, memory);
  return observers;
}

}  // namespace observing

Observers observe(const Specification& specification, const Context& context) {
  return observing::observers_of(specification, observing::Strays::anyhow, context);
}

ir::Number value_of_code(ir::Builder& builder, const SignalType& type, ir::Id code) {
  ir::Numbers numbers(builder);
  const ir::Number spelled = numbers.spelled(code, type.is_signed());
  return type.has_spare_codes() ? numbers.clamped(spelled, type.low, type.high) : spelled;
}

}  // namespace shieldsynth
