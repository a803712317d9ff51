#include "plain_facts.hpp"

#include <algorithm>
#include <map>

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/sat/exclusions.hpp"

namespace shieldsynth {
namespace {

// The junction has 72 conditions and 3,000 gates.
constexpr std::size_t kMostConditions = 200;
constexpr std::size_t kMostGates = 30'000;
constexpr sat::Effort kEffortOfPlainFacts = 3'000'000;

std::vector<ir::Id> conditions_on(ir::Builder& builder, std::span<const ir::Id> counters) {
  constexpr unsigned kWidestListed = 3;
  std::vector<ir::Id> conditions;
  for (const ir::Register& held : builder.module().registers) {
    const ir::Id word = held.present;
    const unsigned width = builder.width(word);
    const bool is_flag = width == 1 || std::ranges::count(counters, word) != 0;
    const unsigned values = is_flag ? 1 : width <= kWidestListed ? 1U << width : 0;
    for (unsigned value = 0; value < values; ++value) {
      conditions.push_back(builder.is_value(word, value));
    }
  }
  return conditions;
}

}  // namespace

Exclusions plain_exclusions(ir::Builder& builder, std::span<const ir::Id> counters,
                            const Context& context) {
  if (builder.module().registers.size() > kMostConditions || !builder.module().networks.empty())
    return {};
  const std::vector<ir::Id> conditions = conditions_on(builder, counters);
  const auto is_large = [](const auto& table) { return table->branches.size() > kMostGates; };
  if (conditions.empty() || conditions.size() > kMostConditions ||
      std::ranges::any_of(builder.module().tables, is_large)) {
    return {};
  }

  const Lowered lowered = lower(builder.module(), conditions, context);
  if (lowered.netlist.gates.size() > kMostGates) return {};
  sat::Graph graph;
  const sat::Wires images = sat::add_netlist(graph, lowered.netlist, context);
  sat::ExclusionSearch search{.groups = {{}}, .effort = kEffortOfPlainFacts};
  std::map<Literal, ir::Id> meanings;
  for (const ir::Id condition : conditions) {
    const Literal bit = lowered.bits[condition][0];
    const Literal fact = search.groups[0].emplace_back(sat::signed_as(bit, images[net_of(bit)]));
    meanings[fact] = condition;
    meanings[inverted(fact)] = builder.invert(condition);
  }
  Exclusions exclusions;
  for (const sat::Exclusion& one : sat::exclusions_of(graph, search, context)) {
    exclusions.insert(std::minmax(meanings.at(one.a), meanings.at(one.b)));
  }
  return exclusions;
}

}  // namespace shieldsynth
