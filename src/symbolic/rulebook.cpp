#include "rulebook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <variant>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth::symbolic {

Rulebook::Rulebook(const Specification& of_specification, const Observers& of_observers,
                   Context of_context)
    : specification(of_specification),
      observers(of_observers),
      context(std::move(of_context)),
      builder(observers.module) {
  ir::Numbers numbers(builder);
  for (std::size_t index = 0; index < specification.signals.size(); ++index) {
    const Signal& signal = specification.signals[index];
    if (!signal.is_output() || !signal.type.has_spare_codes()) continue;
    const ir::Number code = numbers.spelled(observers.sent[index], signal.type.is_signed());
    invalid.push_back(builder.invert(numbers.is_between(code, signal.type.low, signal.type.high)));
  }
  blaming([&] { find_illegal(); });
}

void Rulebook::find_illegal() {
  std::vector<ir::Id> breaches;
  for (std::size_t index = 0; index < observers.assumptions.size(); ++index) {
    const Observer& assumption = observers.assumptions[index];
    // An automaton says itself which inputs are legal, so a dead end in it is a flaw.
    const RuleBody& body = *specification.assumptions[index].body;
    if (!std::holds_alternative<Term>(body) && !std::holds_alternative<CircuitRule>(body)) {
      breaches.push_back(assumption.breach);
      continue;
    }
    Contest keeping{invalid, {}, observers.sent, observers.counters};
    keeping.everywhere = observers.restarts;
    keeping.breaches.push_back(assumption.breach);
    const auto region = region_of(builder, keeping, account, context);
    breaches.push_back(region ? builder.either(assumption.breach, fails_next(*region))
                              : builder.truth(true));
    if (!region) continue;
    legal_invariant.insert(legal_invariant.end(), region->invariant.begin(),
                           region->invariant.end());
  }
  refuse_flawed(specification, [&](const std::vector<std::size_t>& some) {
    std::vector<ir::Id> chosen;
    chosen.reserve(some.size());
    for (const std::size_t index : some) chosen.push_back(breaches[index]);
    return flaw_of(builder.any(chosen));
  });
  illegal = with_fixed_outputs(builder.any(breaches));
}

ir::Id Rulebook::with_fixed_outputs(ir::Id word) {
  ir::Copier copy(builder.module(), builder);
  copy.keep_names(false);
  for (std::size_t index = specification.input_count(); index < observers.sent.size(); ++index) {
    const SignalType& type = specification.signals[index].type;
    copy.bind(observers.sent[index], builder.constant(type.bits_of(type.low), type.width()));
  }
  return copy(word);
}

AssumptionFlaw Rulebook::flaw_of(ir::Id breach) {
  if (builder.is(breach, 0)) return AssumptionFlaw::none;
  const ir::Id fixed = with_fixed_outputs(breach);
  Contest contest{{}, invalid, {}, observers.counters};
  if (fixed != breach) {
    contest.breaches = {builder.differ(breach, fixed)};
    contest.illegal.push_back(builder.both(breach, fixed));
    if (!is_won(builder.module(), contest, account, context)) return AssumptionFlaw::reads_output;
  }
  contest = {{}, invalid, {}, observers.counters, true};
  contest.illegal.push_back(fixed);
  return is_won(builder.module(), contest, account, context) ? AssumptionFlaw::none
                                                             : AssumptionFlaw::no_legal_input;
}

RuleIndices Rulebook::all_rules() const {
  RuleIndices rules(observers.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  return rules;
}

Contest Rulebook::game(const RuleIndices& rules, bool with_assumptions) const {
  const auto inputs = static_cast<std::ptrdiff_t>(specification.input_count());
  Contest contest{
      invalid, {}, {observers.sent.begin() + inputs, observers.sent.end()}, observers.counters};
  for (const std::size_t rule : rules) contest.breaches.push_back(observers.rules[rule].breach);
  if (with_assumptions) contest.illegal = {illegal};
  contest.everywhere = observers.restarts;
  contest.may_start_lost = observers.restarts && with_assumptions;
  return contest;
}

Contest Rulebook::whole_game() const {
  Contest contest = game(all_rules());
  contest.goals = observers.goals;
  if (!contest.goals.empty()) contest.promises = observers.promises;
  return contest;
}

ir::Id Rulebook::fails_next(const WinningRegion& region) {
  const ir::Id passes = builder.all(region.tests);
  ir::Copier copy(builder.module(), builder);
  copy.keep_names(false);
  for (const ir::Register& held : builder.module().registers) copy.bind(held.present, held.next);
  return builder.invert(copy(passes));
}

ir::Id Rulebook::gives_up(const RuleIndices& rules, const WinningRegion& region) {
  const ir::Id breach = builder.any(game(rules).breaches);
  return builder.either(breach, fails_next(region));
}

std::vector<ir::Id> Rulebook::ranges(const RuleIndices& rules) {
  ir::Numbers numbers(builder);
  std::map<ir::Id, ir::Number> known;
  for (const ir::Number& variable : observers.variables) known[variable.bits] = variable;
  for (std::size_t index = 0; index < specification.signals.size(); ++index) {
    const Signal& signal = specification.signals[index];
    if (!signal.type.has_spare_codes()) continue;
    const ir::Id sent = observers.sent[index];
    const ir::Number value = signal.is_output()
                                 ? ir::Number{sent, signal.type.low, signal.type.high}
                                 : value_of_code(builder, signal.type, sent);
    known[value.bits] = value;
  }
  std::vector<ir::Id> found;
  const ir::Module& module = observers.module;
  for (const ir::Id id :
       cone_of(builder.module(), game(rules).breaches, ir::Reach::through_registers)) {
    if (id >= module.words.size() || module[id].op != ir::Op::state || module.width(id) > 64)
      continue;
    const ir::Register& held = module.registers[module[id].index];
    const auto entry = known.find(held.next);
    if (entry == known.end()) continue;
    const ir::Number& next = entry->second;
    const Integer initial = held.initial.integer(module.width(id), next.is_signed());
    const ir::Id range =
        numbers.is_between(numbers.spelled(id, next.is_signed()), std::min(initial, next.low),
                           std::max(initial, next.high));
    if (!builder.is(range, 1)) found.push_back(range);
  }
  return found;
}

Contest Rulebook::never(ir::Id bad, ir::Id wrong) const {
  return {{bad}, {illegal, wrong}, {}, observers.counters};
}

void Rulebook::blaming(const std::function<void()>& work) {
  constexpr std::size_t kManyRounds = 100;
  try {
    work();
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
    // A word is suspect if it reads one that is, which takes one pass as operands come first.
    const ir::Module& module = builder.module();
    std::vector<bool> is_suspect(module.words.size());
    for (const ir::Id word : account.suspects) is_suspect[word] = true;
    for (std::size_t id = 0; id < module.words.size(); ++id) {
      for (const ir::Id operand : module.words[id].operands) {
        if (is_suspect[operand]) is_suspect[id] = true;
      }
    }
    std::vector<const Rule*> at_fault;
    for (std::size_t i = 0; i < observers.rules.size(); ++i) {
      if (is_suspect[observers.rules[i].breach]) at_fault.push_back(&specification.rules[i]);
    }
    for (std::size_t i = 0; i < observers.assumptions.size(); ++i) {
      if (is_suspect[observers.assumptions[i].breach] ||
          (is_suspect[illegal] && at_fault.empty())) {
        at_fault.push_back(&specification.assumptions[i]);
      }
    }
    if (at_fault.empty()) throw;
    std::vector<std::string> names;
    names.reserve(at_fault.size());
    for (const Rule* rule : at_fault) names.push_back(in_quotes(rule->name));
    Diagnostics diagnostics = error.diagnostics();
    diagnostics.push_back(
        {Severity::note, at_fault[0]->where,
         account.rounds >= kManyRounds
             ? fmt::format("the game of {} had looked {} steps ahead, and was not yet settled",
                           some_listed(names), account.rounds)
             : fmt::format("while building the decision diagrams of {}", some_listed(names))});
    throw Error(Status::limit, diagnostics);
  }
}

}  // namespace shieldsynth::symbolic
