#include "rulebook.hpp"

#include <algorithm>
#include <numeric>

#include "shieldsynth/observe/assumption_flaws.hpp"
#include "shieldsynth/sat/exclusions.hpp"

namespace shieldsynth::check {

Rulebook::Rulebook(const Specification& part, const Context& context)
    : context_(context), gates_(observed(part, context)), restarts_(part.resume) {
  if (!part.assumptions.empty()) find_illegal_inputs(part);
}

void Rulebook::find_illegal_inputs(const Specification& part) {
  Graph& graph = gates_.graph;
  Copy for_one_output(graph, graph);
  for (std::size_t s = gates_.input_count; s < part.signals.size(); ++s) {
    const SignalType& type = part.signals[s].type;
    for_one_output.bind(gates_.sent[s], sat::constant_wires(type.bits_of(type.low)));
  }
  Wires breaks;
  for (const Literal breach : gates_.assumptions) {
    const Stakes stakes{.breach = graph.either(breach, inverted(gates_.named)), .is_helped = true};
    breaks.push_back(
        graph.either(breach, inverted(next(winning_states(gates_, stakes, context_)))));
  }
  refuse_flawed(part, [&](const std::vector<std::size_t>& some) {
    Wires chosen;
    for (const std::size_t n : some) chosen.push_back(breaks[n]);
    const Literal broken = graph.any(chosen);
    const Literal illegal = for_one_output(broken);
    const Literal moves = graph.but_not(gates_.named, broken);
    if (can_reach(moves, graph.both(gates_.named, graph.differ(broken, illegal))))
      return AssumptionFlaw::reads_output;
    const Stakes stakes{.breach = illegal, .is_helped = true, .is_one_step = true};
    return can_reach(moves, inverted(winning_states(gates_, stakes, context_)))
               ? AssumptionFlaw::no_legal_input
               : AssumptionFlaw::none;
  });
  illegal_ = for_one_output(graph.any(breaks));
}

RuleSet Rulebook::all_rules() const {
  RuleSet rules(gates_.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  return rules;
}

Literal Rulebook::next(Literal of_state) {
  Graph& graph = gates_.graph;
  Copy later(graph, graph);
  for (const Literal latch : graph.latches()) later.bind(latch, graph.next(latch));
  return later(of_state);
}

Question Rulebook::alone(Literal moves) const {
  Question question{.graph = gates_.graph, .topics = {gates_.topic}};
  Graph& graph = question.graph;
  for (const Literal latch : graph.latches())
    graph.set_next(latch, graph.select(moves, graph.next(latch), latch));
  return question;
}

bool Rulebook::can_reach(Literal moves, Literal alarm) const {
  if (alarm == kLow) return false;
  Question question = alone(moves);
  question.alarms = {alarm};
  Prover prover(question, context_);
  if (prover.proves()) return false;
  if (prover.refutes()) return true;
  if (prover.proves_bit_by_bit()) return false;
  context_.refuse("the checker cannot tell which states the assumptions allow");
}

Literal Rulebook::breach(const RuleSet& rules) {
  Wires breaches;
  for (const std::size_t rule : rules) breaches.push_back(gates_.rules[rule]);
  return gates_.graph.any(breaches);
}

/// Most states that lose are never reached, and would have the game walk along their counters.
Literal Rulebook::care_for(Literal breach, Literal illegal) {
  Graph& graph = gates_.graph;
  const std::vector<std::uint32_t> cone =
      graph.cone({breach, illegal}, ir::Reach::through_registers);
  Wires facts = gates_.topic.facts;
  std::erase_if(facts, [&](Literal fact) {
    return std::ranges::any_of(graph.cone({fact}, ir::Reach::this_step), [&](std::uint32_t net) {
      return graph.nets()[net].kind == Graph::Kind::latch && !std::ranges::binary_search(cone, net);
    });
  });
  const Question question = alone(inverted(graph.either(breach, illegal)));
  Wires excluded;
  for (const sat::Exclusion& pair : sat::exclusions_of(question.graph, {{facts}}, context_))
    excluded.push_back(graph.both(pair.a, pair.b));
  return inverted(graph.any(excluded));
}

Literal Rulebook::winning(const RuleSet& rules, Inputs inputs) {
  const Literal broken = breach(rules);
  const Literal illegal = inputs == Inputs::legal ? illegal_ : kLow;
  const bool with_goals = !gates_.goals.empty() && inputs == Inputs::legal && rules == all_rules();
  const auto [game, is_new] = games_.try_emplace({broken, illegal, with_goals});
  if (is_new) {
    game->second = unless_too_large(context_, [&] {
      Stakes stakes{broken, illegal, restarts_ ? kHigh : care_for(broken, illegal)};
      stakes.with_goals = with_goals;
      stakes.may_start_lost = restarts_ && illegal != kLow;
      return winning_states(gates_, stakes, context_);
    });
  }
  if (!game->second) context_.refuse("the game of these rules is too large for the checker");
  return game->second.value();
}

Literal Rulebook::wrong() {
  const Literal doomed = doom(all_rules(), Inputs::legal);
  return gates_.graph.either(breach(all_rules()), doomed);
}

Rulebook::Restarts Rulebook::restarts(Literal safe) {
  Graph& graph = gates_.graph;
  Stakes stakes{.breach = graph.either(breach(all_rules()), inverted(next(safe))),
                .illegal = illegal_,
                .may_start_lost = true,
                .with_goals = !gates_.goals.empty()};
  const Literal whole = winning_states(gates_, stakes, context_);
  stakes.breach = graph.either(stakes.breach, inverted(next(whole)));
  stakes.gives_answerable = true;
  return {whole, stakes.breach, graph.but_not(winning_states(gates_, stakes, context_), illegal_)};
}

bool Rulebook::assumptions_bear_on_rules() const {
  const Graph& graph = gates_.graph;
  const std::vector<std::uint32_t> read = graph.cone(gates_.rules, ir::Reach::through_registers);
  return std::ranges::any_of(
      graph.cone({illegal_}, ir::Reach::through_registers),
      [&](std::uint32_t net) { return std::ranges::binary_search(read, net); });
}

const RuleSet& Rulebook::fallback() {
  if (fallback_) return *fallback_;
  if (!assumptions_bear_on_rules()) return fallback_.emplace(all_rules());
  RuleSet kept;
  for (const std::size_t rule : all_rules()) {
    kept.push_back(rule);
    const Literal safe = winning(kept, Inputs::any);
    if (safe == kHigh) continue;
    if (safe == kLow || can_reach(inverted(gates_.graph.either(illegal_, wrong())), inverted(safe)))
      kept.pop_back();
  }
  return fallback_.emplace(std::move(kept));
}

RuleSet Rulebook::conflict(RuleSet rules, Inputs inputs, std::span<const Values> steps) {
  const auto loses = [&](const RuleSet& some) {
    const Literal safe = winning(some, inputs);
    sat::Lanes lanes(gates_.graph);
    for (const Values& step : steps) {
      for (std::size_t s = 0; s < step.size(); ++s) lanes.set(gates_.sent[s], step[s]);
      lanes.evaluate();
      lanes.advance();
    }
    lanes.evaluate();
    return !lanes.holds(safe);
  };
  for (const std::size_t rule : RuleSet(rules.rbegin(), rules.rend())) {
    RuleSet fewer = rules;
    std::erase(fewer, rule);
    if (unless_too_large(context_, [&] { return loses(fewer); }) == true) rules = std::move(fewer);
  }
  return rules;
}

}  // namespace shieldsynth::check
