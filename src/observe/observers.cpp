#include "shieldsynth/observe/observers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "automata.hpp"
#include "obligations.hpp"
#include "observing.hpp"
#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace observing {
namespace {

/// Lists the formulas of which this is the conjunction, each with its `next`s.
std::vector<Term> conjuncts_of(const Term& formula) {
  if (formula.op != Op::conjunction && formula.op != Op::next) return {formula};
  std::vector<Term> conjuncts;
  for (const Term& operand : formula.operands) {
    for (Term& one : conjuncts_of(operand)) {
      conjuncts.push_back(formula.op == Op::next
                              ? make_term(Op::next, formula.value, std::move(one))
                              : std::move(one));
    }
  }
  return conjuncts;
}

/// Whether it is `always f`, perhaps from a later step on.
bool is_standing(const Term& formula) {
  if (formula.op == Op::next) return is_standing(formula.operands[0]);
  return formula.op == Op::weak_until && formula.operands[1].op == Op::constant &&
         formula.operands[1].value == 0;
}

class RuleObserver {
 public:
  RuleObserver(StepTerms& terms, Memory& memory, Observers& observers, const Context& context)
      : terms_(terms),
        memory_(memory),
        builder_(memory.builder()),
        observers_(observers),
        context_(context) {}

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
  /// Calls `make` with the memory for what a rule is owed.
  template <class Make>
  ir::Id owing(const Make& make) {
    if (!observers_.restarts) return make(memory_);
    Memory own = memory_.apart();
    const ir::Id made = make(own);
    observers_.owed.insert(observers_.owed.end(), own.added().begin(), own.added().end());
    return made;
  }

  /// Of the assumption that comes with `at`.
  ir::Id is_off_course(const Rule& rule) {
    const std::set<std::string_view> names = names_in(rule);
    const Signal& vehicle = terms_.signal(
        *std::ranges::find_if(names, [&](auto name) { return terms_.signal(name).is_output(); }));
    const ir::Id arrived = ir::Numbers(builder_).equal(
        terms_.value(signal_term(vehicle.at.value())), terms_.last_sent(vehicle.name));
    const ir::Id awaited = owing([&](Memory& own) { return own.delayed(builder_.truth(true), 1); });
    return builder_.both(awaited, builder_.invert(arrived));
  }

  ir::Id breach(const Rule& rule, const Term& formula) {
    if (!observers_.restarts)
      return breach_of_formula(formula, rule.where, terms_, memory_, context_);
    if (rule.kind == RuleKind::connected) return is_off_course(rule);
    std::vector<ir::Id> standing;
    std::vector<ir::Id> initial;
    owing([&](Memory& own) {
      for (const Term& conjunct : conjuncts_of(formula)) {
        (is_standing(conjunct) ? standing : initial)
            .push_back(breach_of_formula(conjunct, rule.where, terms_, own, context_));
      }
      return ir::Id{};
    });
    if (!initial.empty()) {
      const ir::Id applies = memory_.add("applies", "there has been no restart", 1, 1);
      observers_.owed.push_back({applies, 0});
      standing.push_back(builder_.both(applies, builder_.any(initial)));
    }
    return builder_.any(standing);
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
    return owing(
        [&](Memory& own) { return breach_of_written(rule, written, terms_, own, context_); });
  }
  ir::Id breach(const Rule& rule, const DfaRule& /*file*/) {
    return owing([&](Memory& own) { return breach_of_file(rule, terms_, own, context_); });
  }
  ir::Id breach(const Rule& rule, const HoaRule& /*file*/) {
    return owing([&](Memory& own) { return breach_of_file(rule, terms_, own, context_); });
  }
  ir::Id breach(const Rule& /*rule*/, const CircuitRule& circuit) {
    const ir::Module& module = *circuit.module;
    ir::Copier& copy = copiers_.try_emplace(&module, module, builder_).first->second;
    for (const ir::Id id : cone_of(module, {&circuit.breach, 1}, ir::Reach::through_registers)) {
      if (module[id].op != ir::Op::input) continue;
      copy.bind(id, terms_.raw(module.inputs[module[id].index].name).bits);
    }
    const std::size_t known = builder_.module().registers.size();
    copy.add_registers({&circuit.breach, 1});
    copy.close();
    for (const ir::Register& held : std::span(builder_.module().registers).subspan(known)) {
      if (observers_.restarts) observers_.owed.push_back({held.present, held.initial});
    }
    return copy(circuit.breach);
  }

  StepTerms& terms_;
  Memory& memory_;
  ir::Builder& builder_;
  Observers& observers_;
  const Context& context_;
  std::map<const ir::Module*, ir::Copier> copiers_;
};

/// Moves the module in, without what was made on the way and came to nothing.
void keep_needed(Observers& observers, Memory& memory) {
  const ir::Module& module = memory.builder().module();
  std::vector<ir::Id*> results = results_of(observers);
  std::vector<ir::Id> roots;
  roots.reserve(results.size());
  for (const ir::Id* result : results) roots.push_back(*result);
  const std::vector<ir::Id> needed = cone_of(module, roots, ir::Reach::through_registers);
  for (const Counter& counter : memory.counters()) {
    if (std::ranges::binary_search(needed, counter.present)) observers.counters.push_back(counter);
  }
  for (Counter& counter : observers.counters) results.push_back(&counter.present);
  std::erase_if(observers.owed,
                [&](const Lapse& one) { return !std::ranges::binary_search(needed, one.present); });
  for (Lapse& lapse : observers.owed) results.push_back(&lapse.present);
  observers.module = ir::swept(module, results);
}

}  // namespace

std::vector<ir::Id*> results_of(Observers& observers) {
  std::vector<ir::Id*> results;
  for (auto* words : {&observers.sent, &observers.design, &observers.preferences, &observers.goals,
                      &observers.promises}) {
    for (ir::Id& word : *words) results.push_back(&word);
  }
  for (ir::Number& variable : observers.variables) results.push_back(&variable.bits);
  for (auto* list : {&observers.rules, &observers.assumptions}) {
    for (Observer& observer : *list) {
      results.push_back(&observer.breach);
      for (ir::Id& trigger : observer.triggers) results.push_back(&trigger);
    }
  }
  return results;
}

Observers observers_of(const Specification& specification, Strays strays, const Context& context,
                       bool restarts) {
  ensure(specification.latches.empty(), "latches are inputs to the observers");
  Observers observers{.restarts = restarts};
  ir::Builder builder;
  std::vector<Counter> counters;
  Memory memory(builder, counters);
  StepTerms terms(specification, strays, memory, observers, context);
  RuleObserver each(terms, memory, observers, context);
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
  const auto met = [&](const Goal& goal, std::string_view statement) {
    memory.begin(goal.name, fmt::format("{} {}: {}", statement, goal.name, goal.text));
    return terms.condition(goal.met);
  };
  for (const Goal& goal : specification.goals) observers.goals.push_back(met(goal, "goal"));
  for (const Goal& promise : specification.promises)
    observers.promises.push_back(met(promise, "assume"));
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
