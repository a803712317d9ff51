#include <algorithm>
#include <set>
#include <utility>

#include "rulebook.hpp"
#include "shieldsynth/bdd/circuits.hpp"
#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth::check {
namespace {

/// The output is as the design gave it or as its safe value; a number may lie between the two.
ir::Id is_modest(ir::Builder& builder, const Signal& output, ir::Id sent, ir::Id design) {
  const SignalType& type = output.type;
  if (type.kind != TypeKind::integer) {
    return builder.either(builder.equal(sent, design),
                          builder.is_value(sent, type.bits_of(output.safe.value())));
  }
  ir::Numbers numbers(builder);
  const ir::Number value = numbers.spelled(sent, type.is_signed());
  const ir::Number given = numbers.spelled(design, type.is_signed());
  const ir::Number safe = numbers.constant(output.safe.value());
  const auto ascend = [&](const ir::Number& low, const ir::Number& high) {
    const ir::Id above = numbers.at_most(low, value);
    return builder.both(above, numbers.at_most(value, high));
  };
  const ir::Id upward = ascend(given, safe);
  return builder.either(upward, ascend(safe, given));
}

/// What the rules themselves ask of their registers alone.
std::vector<ir::Id> comparisons_of_state(const ir::Module& module) {
  std::vector<bool> reads_input(module.words.size());
  std::vector<ir::Id> found;
  for (std::uint32_t id = 0; id < module.words.size(); ++id) {
    const ir::Word& word = module.words[id];
    reads_input[id] = word.op == ir::Op::input ||
                      std::ranges::any_of(word.operands, [&](ir::Id a) { return reads_input[a]; });
    const bool compares =
        word.op == ir::Op::equal || word.op == ir::Op::less || word.op == ir::Op::less_signed;
    if (compares && !reads_input[id]) found.push_back(ir::Id{id});
  }
  return found;
}

std::vector<ir::Id> facts_of_registers(ir::Builder& builder, const Specification& part,
                                       const std::vector<Counter>& counters) {
  constexpr unsigned kFewValues = 3;
  constexpr unsigned kFewBits = 6;
  std::vector<const SignalType*> types;
  for (const Signal& signal : part.signals) types.push_back(&signal.type);
  for (const ComputedVariable& variable : part.variables) types.push_back(&variable.signal.type);
  std::erase_if(types, [](const SignalType* type) { return !type->has_spare_codes(); });

  const std::vector<ir::Id> asked = comparisons_of_state(builder.module());
  ir::Numbers numbers(builder);
  std::vector<ir::Id> facts;
  for (std::size_t n = 0; n < builder.module().registers.size(); ++n) {
    const ir::Id held = builder.module().registers[n].present;
    const unsigned width = builder.width(held);
    facts.push_back(builder.is_value(held, 0));
    const auto counter = std::ranges::find(counters, held, &Counter::present);
    if (counter != counters.end()) {
      facts.push_back(builder.is_value(held, counter->top));
      facts.push_back(builder.less(builder.constant(counter->top, width), held));
      continue;
    }
    for (unsigned value = 1; width <= kFewValues && value < 1U << width; ++value)
      facts.push_back(builder.is_value(held, value));
    for (unsigned bit = 0; width <= kFewBits && bit < width; ++bit)
      facts.push_back(builder.bit(held, bit));
    for (const SignalType* type : types) {
      if (type->width() != width) continue;
      facts.push_back(
          numbers.is_between(numbers.spelled(held, type->is_signed()), type->low, type->high));
    }
  }
  facts.insert(facts.end(), asked.begin(), asked.end());
  return facts;
}

}  // namespace

Observed observed(const Specification& part, const Context& context) {
  Observers observers = observe_as_run(part, context);
  ir::Builder builder(std::move(observers.module));
  ir::Numbers numbers(builder);
  const std::vector<ir::Id> facts = facts_of_registers(builder, part, observers.counters);
  std::vector<ir::Id> wishes = observers.preferences;
  std::vector<ir::Id> nearest;
  std::vector<ir::Id> named;
  for (std::size_t s = 0; s < part.signals.size(); ++s) {
    const Signal& signal = part.signals[s];
    const SignalType& type = signal.type;
    nearest.push_back(observers.design[s]);
    if (signal.safe)
      wishes.push_back(is_modest(builder, signal, observers.sent[s], observers.design[s]));
    if (!signal.is_output() || !type.has_spare_codes()) continue;
    nearest[s] = numbers.code(value_of_code(builder, type, observers.design[s]), type.width());
    named.push_back(numbers.is_between(numbers.spelled(observers.sent[s], type.is_signed()),
                                       type.low, type.high));
  }
  std::vector<ir::Id> breaches = named;
  for (const auto* list : {&observers.rules, &observers.assumptions}) {
    for (const Observer& observer : *list) breaches.push_back(observer.breach);
  }
  for (const auto* more : {&observers.goals, &observers.promises})
    breaches.insert(breaches.end(), more->begin(), more->end());
  std::vector<ir::Id> roots = facts;
  for (const auto* more : {&breaches, &wishes, &nearest})
    roots.insert(roots.end(), more->begin(), more->end());
  for (const Lapse& lapse : observers.owed) roots.push_back(lapse.present);
  roots.push_back(builder.all(named));

  const ir::Module& module = builder.module();
  const Lowered lowered = lower(module, roots, context);
  Observed result{.input_count = part.input_count()};
  const Wires images = add_netlist(result.graph, lowered.netlist, context);
  const auto bit_of = [&](ir::Id word, std::size_t bit = 0) {
    const Literal literal = lowered.bits[word][bit];
    return sat::signed_as(literal, images[net_of(literal)]);
  };
  const auto wires_of = [&](ir::Id word) {
    Wires wires;
    for (unsigned bit = 0; bit < module.width(word); ++bit) wires.push_back(bit_of(word, bit));
    return wires;
  };
  for (std::size_t s = 0; s < part.signals.size(); ++s) {
    result.sent.push_back(wires_of(observers.sent[s]));
    result.design.push_back(wires_of(observers.design[s]));
    result.nearest.push_back(wires_of(nearest[s]));
  }
  result.named = bit_of(roots.back());
  for (const Observer& rule : observers.rules) result.rules.push_back(bit_of(rule.breach));
  for (const Observer& one : observers.assumptions)
    result.assumptions.push_back(bit_of(one.breach));
  for (const ir::Id goal : observers.goals) result.goals.push_back(bit_of(goal));
  for (const ir::Id promise : observers.promises) result.promises.push_back(bit_of(promise));
  for (const ir::Id wish : wishes) result.wishes.push_back(bit_of(wish));
  for (const auto& [present, value] : observers.owed) {
    for (unsigned bit = 0; bit < module.width(present); ++bit)
      result.owed.push_back(value.bit(bit) ? bit_of(present, bit) : inverted(bit_of(present, bit)));
  }
  std::set<std::uint32_t> seen{0};
  for (const ir::Id fact : facts) {
    if (seen.insert(net_of(bit_of(fact))).second) result.topic.facts.push_back(bit_of(fact));
  }
  std::vector<ir::Id> counters;
  for (const Counter& counter : observers.counters) {
    result.topic.counts.push_back({wires_of(counter.present), counter.top});
    counters.push_back(counter.present);
  }

  const auto add_order = [&](const std::vector<std::vector<ir::Id>>& together) {
    Wires& order = result.orders.emplace_back();
    for (const auto& [word, bit] :
         bdd::variable_order(module, breaches, ir::Reach::through_registers, together)) {
      order.push_back(literal_of(net_of(bit_of(word, bit))));
    }
  };
  // Interleaved, counters can be compared, but each one more doubles the diagrams.
  constexpr std::size_t kFewCounters = 6;
  add_order({});
  if (counters.size() > 1) add_order({counters});
  if (counters.size() <= kFewCounters) std::ranges::reverse(result.orders);
  return result;
}

}  // namespace shieldsynth::check
