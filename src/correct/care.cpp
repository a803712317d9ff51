// Which values of a sketch's opaque conditions go together. Any fact may be left out, so each is
// tried under a budget of its own.
#include <algorithm>
#include <functional>

#include "sketch.hpp"

namespace shieldsynth::correcting {
namespace {

constexpr std::size_t kStepsPerFact = 30'000;
constexpr std::size_t kStepsForAllFacts = 1'000'000;

/// The conjunction of as many facts as the budget allows, without the variables that are `hidden`.
Node projection(Functions& functions, const std::vector<Node>& facts, const Cut& hidden) {
  HashSet<Variable> is_hidden;
  for (const auto& entry : hidden) is_hidden.insert(entry.second.begin(), entry.second.end());
  struct Fact {
    Node holds;
    std::vector<Variable> hidden;
  };
  std::vector<Fact> sorted;
  for (const Node fact : facts) {
    std::vector<Variable> support = functions.store.support(fact);
    std::erase_if(support, [&](Variable variable) { return !is_hidden.contains(variable); });
    sorted.push_back({fact, std::move(support)});
  }
  // From the bottom up, and those on one register together, so that its bits soon go.
  std::ranges::stable_sort(sorted, std::greater(), [&](const Fact& fact) {
    return std::pair(!fact.hidden.empty(),
                     fact.hidden.empty() ? functions.store.variable(fact.holds) : fact.hidden[0]);
  });
  std::map<Variable, std::size_t> last_use;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    for (const Variable variable : sorted[i].hidden) last_use[variable] = i;
  }
  Node all = kTrue;
  std::size_t failures = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const auto more = [&] { return functions.both(sorted[i].holds, all); };
    if (failures * kStepsPerFact < kStepsForAllFacts / 4) {
      const std::optional<Node> stronger = functions.within(kStepsPerFact, more);
      all = stronger.value_or(all);
      failures += stronger ? 0 : 1;
    }
    std::erase_if(sorted[i].hidden, [&](Variable variable) { return last_use[variable] != i; });
    all = functions.exists(all, sorted[i].hidden);
  }
  return all;
}

}  // namespace

Node Sketch::care() {
  Cut leaves = hidden_;
  Words conditions;
  for (const auto& [word, variables] : cut_) {
    if (!shop_.is_given(word)) continue;
    if (shop_.module()[word].operands.empty()) {
      leaves[word] = variables;
    } else if (variables.size() == 1 && is_light(shop_, word)) {
      conditions.push_back(word);
    }
  }
  Words known;
  Cut foreign;
  std::vector<Variable> foreign_variables;
  for (const ir::Id fact : task_.known) {
    const Words& under = shop_.footing(fact).leaves;
    const auto is_ours = [&](ir::Id word) { return leaves.contains(word); };
    if (!is_light(shop_, fact) || std::ranges::none_of(under, is_ours)) continue;
    known.push_back(fact);
    for (const ir::Id word : under) {
      if (is_ours(word) || foreign.contains(word)) continue;
      for (unsigned bit = 0; bit < shop_.module().width(word); ++bit) {
        foreign_variables.push_back(
            static_cast<Variable>(meanings_.size() + foreign_variables.size()));
        foreign[word].insert(foreign[word].begin(), foreign_variables.back());
      }
    }
  }
  WordFunctions defined(functions_, shop_.module(), conditions, leaves);
  leaves.merge(foreign);
  for (const ir::Id condition : conditions) leaves[condition] = cut_.at(condition);
  WordFunctions stated(functions_, shop_.module(), known, leaves);

  std::vector<Node> facts;
  const auto add = [&](const auto& make) {
    if (const auto fact = functions_.within(kStepsPerFact, make)) facts.push_back(*fact);
  };
  const auto all = [&] {
    for (const ir::Id condition : conditions) {
      add([&] {
        const Node meaning = defined(condition);
        const Node opposite = functions_.negation(meaning);
        return functions_.select(functions_.store.literal(cut_.at(condition)[0]), meaning,
                                 opposite);
      });
    }
    for (const ir::Id fact : known) {
      add([&] { return functions_.exists(stated(fact), foreign_variables); });
    }
    return projection(functions_, facts, hidden_);
  };
  return functions_.within(kStepsForAllFacts, all).value_or(kTrue);
}

}  // namespace shieldsynth::correcting
