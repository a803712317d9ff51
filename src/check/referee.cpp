#include "referee.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "shieldsynth/observe/assumption_flaws.hpp"

namespace shieldsynth::check {
namespace {

/// The reachable product. A letter that the automaton does not allow becomes `breach`.
Referee times(const Alphabet& alphabet, const Referee& referee, Obligation factor, Node breach) {
  const Automaton& automaton = factor.rule->automaton;
  if (referee.empty() || automaton.empty()) return {};
  Diagrams& diagrams = alphabet.diagrams();
  const std::size_t most_states = std::min(kMaxStates, alphabet.context().budget().states);
  Referee product;
  KeyInterner pairs;
  pairs.intern(0, factor.state);
  while (product.size() < pairs.size()) {
    alphabet.context().check(product.size());
    if (pairs.size() > most_states) {
      alphabet.context().refuse(fmt::format("the rules have over {} states together", most_states));
    }
    const auto [left, right] = pairs.pair(product.size());
    const std::span<const StateId> targets = automaton.targets(right);
    const auto step = [&](Node x, Node y) -> std::optional<Node> {
      if (is_leaf(x) && !is_edge(x)) return x;
      if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
      return is_edge(y) ? edge_leaf(pairs.intern(edge_of(x), targets[edge_of(y)])) : breach;
    };
    product.push_back(
        diagrams.apply(diagrams.new_operation(), referee[left], automaton.shape(right), step));
  }
  return product;
}

/// Makes each letter wrong after which the environment can force a breach.
Referee without_losing_states(const Alphabet& alphabet, Referee referee) {
  Diagrams& diagrams = alphabet.diagrams();
  std::vector<std::vector<std::uint32_t>> sources(referee.size());
  for (std::uint32_t state = 0; state < referee.size(); ++state) {
    if (state % 1024 == 0) alphabet.context().check(state);
    for (const Node end : diagrams.leaves(referee[state])) {
      if (is_edge(end)) sources[edge_of(end)].push_back(state);
    }
  }

  std::vector<bool> lost(referee.size());
  std::vector<bool> is_pending(referee.size(), true);
  std::vector<std::uint32_t> pending(referee.size());
  std::iota(pending.rbegin(), pending.rend(), 0);
  const auto prune = [&](Node end) { return is_edge(end) && lost[edge_of(end)] ? kWrong : end; };
  const auto is_answer = [](Node end) { return end == kWrong ? kFalse : kTrue; };
  const Diagrams::Operation find_answers = diagrams.new_operation();
  // Whole rounds, so that a state with many successors is not looked at again for each one lost.
  while (!pending.empty()) {
    for (const std::uint32_t state : std::exchange(pending, {})) {
      alphabet.context().check();
      is_pending[state] = false;
      referee[state] = diagrams.map_leaves(referee[state], prune);
      const Node answers = diagrams.map_leaves(find_answers, referee[state], is_answer);
      if (alphabet.for_some_output(answers) == kTrue) continue;
      if (state == 0) return {};
      lost[state] = true;
      for (const std::uint32_t source : sources[state]) {
        if (!lost[source] && !is_pending[source]) pending.push_back(source);
        is_pending[source] = true;
      }
    }
  }
  return referee;
}

/// Losing states go at once: what cannot be won with some rules cannot be won with more.
Referee with_rule(const Alphabet& alphabet, const Referee& referee, Obligation rule) {
  return without_losing_states(alphabet, times(alphabet, referee, rule, kWrong));
}

Referee environment_under(const Alphabet& alphabet, const Obligations& assumptions) {
  Referee referee{edge_leaf(0)};
  for (const Obligation& next : assumptions) referee = times(alphabet, referee, next, kIllegal);
  return referee;
}

bool allows_every_trace_of(const Alphabet& alphabet, const Referee& wide, const Referee& narrow) {
  Diagrams& diagrams = alphabet.diagrams();
  const Diagrams::Operation compare = diagrams.new_operation();
  KeyInterner pairs;
  const auto is_allowed = [&](Node in_wide, Node in_narrow) {
    if (!is_edge(in_narrow)) return kTrue;
    if (!is_edge(in_wide)) return kFalse;
    pairs.intern(edge_of(in_wide), edge_of(in_narrow));
    return kTrue;
  };
  pairs.intern(0, 0);
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    alphabet.context().check(n);
    const auto [w, s] = pairs.pair(n);
    if (diagrams.combine(compare, wide[w], narrow[s], is_allowed) != kTrue) return false;
  }
  return true;
}

}  // namespace

Obligations from_the_start(const std::vector<CompiledRule>& rules) {
  Obligations obligations;
  for (const CompiledRule& rule : rules) obligations.push_back({&rule});
  return obligations;
}

std::vector<std::string> names_of(const Obligations& rules) {
  std::vector<std::string> names;
  for (const Obligation& obligation : rules) names.push_back(obligation.rule->name);
  return names;
}

void advance(const Alphabet& alphabet, Obligations& obligations, const Letter& letter) {
  for (Obligation& at : obligations) {
    if (at.state != kNoState) at.state = at.rule->automaton.step(alphabet, at.state, letter);
  }
}

void refuse_flawed_assumptions(const RuleAutomata& specification) {
  const Alphabet& alphabet = *specification.alphabet;
  refuse_flawed(specification.source, [&](const std::vector<std::size_t>& some) {
    Obligations chosen;
    for (const std::size_t n : some) chosen.push_back({&specification.assumptions[n]});
    const Referee environment = environment_under(alphabet, chosen);
    AssumptionFlaw flaw =
        environment.empty() ? AssumptionFlaw::no_legal_input : AssumptionFlaw::none;
    for (const Node moves : environment) {
      const Node breach = alphabet.diagrams().where(moves, kIllegal);
      if (alphabet.for_some_output(breach) != breach) return AssumptionFlaw::reads_output;
      if (breach == kTrue) flaw = AssumptionFlaw::no_legal_input;
    }
    return flaw;
  });
}

Referee referee_of(const Alphabet& alphabet, const Obligations& assumptions,
                   const Obligations& rules) {
  Referee referee = environment_under(alphabet, assumptions);
  for (const Obligation& next : rules) referee = with_rule(alphabet, referee, next);
  return referee;
}

Obligations conflict_among(const Alphabet& alphabet, const Obligations& assumptions,
                           Obligations rules) {
  for (std::size_t n = rules.size(); n-- > 0;) {
    Obligations fewer = rules;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(n));
    if (referee_of(alphabet, assumptions, fewer).empty()) rules = std::move(fewer);
  }
  return rules;
}

FallbackReferee fallback_referee(const Alphabet& alphabet, const Obligations& rules,
                                 const Referee& all) {
  FallbackReferee fallback;
  for (const Obligation& rule : rules) {
    Referee stricter = with_rule(alphabet, fallback.referee, rule);
    if (stricter.empty() || !allows_every_trace_of(alphabet, stricter, all)) continue;
    fallback.rules.push_back(rule);
    fallback.referee = std::move(stricter);
  }
  return fallback;
}

}  // namespace shieldsynth::check
