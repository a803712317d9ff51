#include "shieldsynth/synth/whole.hpp"

#include <algorithm>
#include <set>

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/coding/goal_board.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth {
namespace {

/// The rules of one part, composed under all assumptions.
Automaton composed_part(const RuleAutomata& automata, const Automaton& environment,
                        const Specification& part) {
  std::set<const RuleBody*> own;
  for (const Rule& rule : part.rules) own.insert(rule.body.get());
  std::vector<const CompiledRule*> rules = all_rules(automata);
  std::erase_if(rules, [&](const CompiledRule* rule) { return !own.contains(rule->body.get()); });
  return compose(*automata.alphabet, environment, rules);
}

/// Where parts share no signal and each can wait at its start, all their states come up together.
std::optional<double> product_of_sizes(const Shield& shield) {
  double states = 1;
  std::set<std::string_view> read;
  for (const ShieldPart& part : shield.parts) {
    if (!part.tables) return std::nullopt;
    const Automaton& minimal = part.tables->minimal;
    if (minimal.size() == 1) continue;
    for (const Signal& signal : part.specification.signals) {
      if (!read.insert(signal.name).second) return std::nullopt;
    }
    if (std::ranges::count(minimal.targets(kInitialState), kInitialState) == 0) return std::nullopt;
    states *= static_cast<double>(minimal.size());
  }
  return states;
}

/// Past it, a baseline has the hash of the parsed rules, so other budgets need a migration.
Budget budget_for(const Specification& specification, const Context& context) {
  // A tenth of a second, where the registers suggest that more would be in vain.
  constexpr Budget kGlance{60'000, 500'000};
  // A word of the past gives each state an edge for each of its values.
  constexpr Budget kWithWidePast{kMaxStates, 600'000};
  constexpr Budget kInEarnest{kMaxStates, 20'000'000};
  constexpr unsigned kWidePast = 12;
  const Observers observers = observe(with_latches_as_inputs(specification), context);
  if (register_values(observers) > 4.0 * kMaxStates) return kGlance;
  if (!specification.goals.empty())
    return kGlance;  // Each request doubles the edges of each state.
  unsigned past_bits = 0;
  for (const ir::Register& held : observers.module.registers) {
    const unsigned width = observers.module.width(held.present);
    if (width > 2 && std::ranges::count(observers.counters, held.present, &Counter::present) == 0) {
      past_bits += width;
    }
  }
  return past_bits > kWidePast ? kWithWidePast : kInEarnest;
}

/// The diagrams of a circuit's gates can outgrow any budget before they give one state.
bool has_large_circuit(const Specification& specification) {
  constexpr std::size_t kFewBits = 16;
  return std::ranges::any_of(specification.rules, [](const Rule& rule) {
    const auto* circuit = std::get_if<CircuitRule>(rule.body.get());
    return circuit != nullptr &&
           circuit->module->register_bits() + circuit->module->inputs.size() > kFewBits;
  });
}

/// So can those of a fleet's separation, which reads each vehicle's place.
bool has_large_fleet(const Specification& specification) {
  constexpr double kFewPlaces = 10'000;
  return has_separation(specification) && joint_places(specification) > kFewPlaces;
}

}  // namespace

std::optional<WholeAutomaton> whole_automaton(const Specification& specification,
                                              const Budget& budget, const Context& context) {
  if (has_large_circuit(specification) || has_large_fleet(specification) ||
      weighs_many_lengths(specification))
    return std::nullopt;
  return unless_too_large(context, [&] {
    const RuleAutomata automata = compile_rules(specification, context.within(budget));
    const Alphabet& alphabet = *automata.alphabet;
    const Automaton environment = environment_of(automata);
    // No part's winning region shrinks beside another's, so their product needs no game.
    Automaton all = environment;
    for (const Specification& part : parts_of(specification)) {
      if (part.rules.empty()) continue;
      all = product(alphabet, all, composed_part(automata, environment, part)).automaton;
      all = minimize(alphabet, all);
    }
    return WholeAutomaton{automata.alphabet, with_goals_kept(automata, std::move(all))};
  });
}

std::optional<WholeAutomaton> whole_automaton(const Specification& specification,
                                              const Context& context) {
  if (specification.bit_count(Direction::input) + specification.bit_count(Direction::output) >
      kMaxLetterBits) {
    return std::nullopt;
  }
  return whole_automaton(specification, budget_for(specification, context), context);
}

std::optional<WholeAutomaton> whole_automaton(const Shield& shield, const Context& context) {
  if (const auto& tables = shield.parts[0].tables;
      tables && shield.parts.size() == 1 &&
      tables->specification.alphabet->signals().size() == shield.specification.signals.size()) {
    return WholeAutomaton{tables->specification.alphabet, tables->minimal};
  }
  if (product_of_sizes(shield) > kMaxStates) return std::nullopt;
  return whole_automaton(shield.specification, context);
}

WholeAutomaton automaton_to_show(const Shield& shield, const Context& context) {
  if (std::optional<WholeAutomaton> whole = whole_automaton(shield, context))
    return std::move(*whole);
  throw Error(Status::limit,
              "a .hoa or .dot file shows one automaton for all the rules, and that is too large; "
              "give fewer rules, or leave this format out");
}

std::optional<std::size_t> whole_states(const Shield& shield, const Context& context) {
  if (shield.parts.size() == 1 && shield.parts[0].tables)
    return shield.parts[0].tables->minimal.size();
  if (const std::optional<double> states = product_of_sizes(shield)) {
    if (*states > kMaxStates) return std::nullopt;
    return static_cast<std::size_t>(*states);
  }
  const std::optional<WholeAutomaton> whole = whole_automaton(shield.specification, context);
  return whole ? std::optional(whole->minimal.size()) : std::nullopt;
}

}  // namespace shieldsynth
