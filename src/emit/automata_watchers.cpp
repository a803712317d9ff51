#include "automata_watchers.hpp"

#include <cstdint>
#include <map>
#include <utility>

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

/// A node is an index into `nodes`, or `-1 - edge`, or null where the letter is refused.
Json automaton_json(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  HashMap<std::uint32_t, std::size_t> index;
  const auto reference = [&](Node node) -> Json {
    if (!is_leaf(node)) return index.at(node);
    return is_edge(node) ? Json(-1 - std::int64_t{edge_of(node)}) : Json();
  };
  std::vector<Node> shapes;
  for (std::size_t state = 0; state < automaton.size(); ++state)
    shapes.push_back(automaton.shape(state));
  Json nodes = Json::array();
  diagrams.walk(shapes, [&](Node node) {
    if (is_leaf(node)) return;
    const SignalBit read = alphabet.bit_of(diagrams.variable(node));
    index[node] = nodes.size();
    nodes.push_back(
        {read.signal, read.bit, reference(diagrams.low(node)), reference(diagrams.high(node))});
  });
  Json states = Json::array();
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    Json row = Json::array({reference(shapes[state])});
    for (const StateId target : automaton.targets(state)) row.push_back(target);
    states.push_back(std::move(row));
  }
  return {{"nodes", std::move(nodes)}, {"states", std::move(states)}};
}

}  // namespace

nlohmann::json AutomataWatchers::question(const Automaton& automaton) {
  constexpr std::size_t kBytesPerNumber = 2;  // At least.
  std::size_t numbers = automaton.size();
  for (std::size_t state = 0; state < automaton.size(); ++state)
    numbers += automaton.targets(state).size();
  if (automaton.empty() || numbers * kBytesPerNumber > list_.bytes_left()) return nullptr;
  const std::optional<std::size_t> watcher = list_.add(automaton_json(alphabet_, automaton));
  return watcher ? Json::array({*watcher}) : Json();
}

nlohmann::json AutomataWatchers::questions(const std::vector<CompiledRule>& rules) {
  Json asked = Json::array();
  for (const CompiledRule& rule : rules) asked.push_back(question(rule.automaton));
  return asked;
}

nlohmann::json AutomataWatchers::games(const RulesInForce& in_force, bool assuming) {
  Json found = Json::array();
  std::map<RuleIndices, Automaton> regions;
  for_each_game(in_force.written, [&](const RuleIndices& rules) {
    std::optional<Automaton> region;
    if (rules.empty()) {
      region = assuming ? environment_of(automata_) : invariant(alphabet_, kTrue);
      for (const std::size_t rule : in_force.base) {
        if (region) region = with_rule(*region, rule);
      }
    } else {
      region = with_rule(regions.at(RuleIndices(rules.begin(), rules.end() - 1)), rules.back());
    }
    if (!region) return false;
    const Json asked = question(*region);
    if (asked.is_null()) return false;
    found.push_back({{"rules", rules}, {"question", asked}});
    regions.emplace(rules, std::move(*region));
    return true;
  });
  return found;
}

std::optional<Automaton> AutomataWatchers::with_rule(const Automaton& region, std::size_t rule) {
  const Automaton& added = automata_.rules[rule].automaton;
  if (region.size() * added.size() > states_left_) return std::nullopt;
  return unless_too_large(alphabet_.context(), [&] {
    const Automaton both = product(alphabet_, region, added).automaton;
    states_left_ -= both.size();
    return minimize(alphabet_, winning_region(alphabet_, both));
  });
}

}  // namespace shieldsynth
