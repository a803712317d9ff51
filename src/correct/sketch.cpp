#include "sketch.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <set>
#include <tuple>

namespace shieldsynth::correcting {
namespace {

bool is_connective(const ir::Word& word) {
  using enum ir::Op;
  return word.width == 1 && (word.op == invert || word.op == bit_and || word.op == bit_or ||
                             word.op == bit_xor || word.op == select);
}

/// The outputs whose bits alternate with those of other words. Beside a wide integer, all are.
std::set<std::size_t> wide_outputs(const Workshop& shop, const Task& task) {
  const auto is_wide = [&](std::size_t output) {
    return !is_narrow(shop.type(output)) && shop.type(output).names.empty();
  };
  std::set<std::size_t> wide;
  if (std::ranges::none_of(task.outputs, is_wide)) return wide;
  for (const std::size_t output : task.outputs) {
    if (shop.type(output).names.empty() && shop.type(output).width() > 1) wide.insert(output);
  }
  return wide;
}

bool pays_to_expand(Workshop& shop, ir::Id test, const std::set<std::size_t>& wide) {
  constexpr Integer kMostValues = 64;
  constexpr std::size_t kFewConditions = 12;
  Integer cases = 1;
  for (const std::size_t output : shop.reads(test)) {
    const SignalType& type = shop.type(output);
    if (!is_narrow(type) || wide.contains(output) ||
        (cases *= type.high - type.low + 1) > kMostValues)
      return false;
  }
  std::set<ir::Id> conditions;
  for (const ir::Id id : shop.open_cone({&test, 1})) {
    for (const ir::Id operand : shop.module()[id].operands) {
      if (!shop.is_given(operand) || shop.module().constant(operand) != nullptr) continue;
      if (shop.module().width(operand) > 1) return true;
      conditions.insert(operand);
    }
  }
  return conditions.size() > kFewConditions;
}

/// The test as a choice, by the values of its outputs, among given conditions.
ir::Id by_values(Workshop& shop, ir::Id test) {
  if (shop.is_given(test)) return test;
  const std::size_t output = shop.reads(test)[0];
  const ir::Id sent = shop.output(output).sent;
  std::optional<ir::Id> result;
  for (const ir::Id code : shop.codes(output)) {
    const ir::Id then = by_values(shop, shop.at({&test, 1}, {{output, code}})[0]);
    result = result ? shop.builder.select(shop.builder.equal(sent, code), then, *result) : then;
  }
  return result.value();
}

Words with_tests_expanded(Workshop& shop, const Task& task, const Words& roots) {
  const std::set<std::size_t> wide = wide_outputs(shop, task);
  std::map<ir::Id, ir::Id> images;
  HashSet<std::uint32_t> seen;
  for (Words pending = roots; !pending.empty();) {
    const ir::Id id = pending.back();
    pending.pop_back();
    if (shop.is_given(id) || shop.module().width(id) > 1 || !seen.insert(id).second) continue;
    if (const ir::Word& word = shop.module()[id]; is_connective(word)) {
      pending.insert(pending.end(), word.operands.begin(), word.operands.end());
    } else if (pays_to_expand(shop, id, wide)) {
      images[id] = by_values(shop, id);
    }
  }
  return shop.replaced(roots, std::move(images));
}

/// Each output's turn, from 1: next comes the one that shares most demands with those before it.
std::map<std::size_t, std::size_t> turns_of(Workshop& shop, const Task& task) {
  std::map<std::size_t, std::size_t> ties;
  for (const std::size_t output : task.outputs) ties[output] = 0;
  std::map<std::size_t, Words> demands_on;
  for (const ir::Id demand : task.demands) {
    for (const std::size_t output : shop.reads(demand)) demands_on[output].push_back(demand);
  }
  std::map<std::size_t, std::size_t> turns;
  while (!ties.empty()) {
    const std::size_t next =
        std::ranges::max_element(ties, {}, [](const auto& entry) { return entry.second; })->first;
    ties.erase(next);
    turns.emplace(next, turns.size() + 1);
    for (const ir::Id demand : demands_on[next]) {
      for (const std::size_t other : shop.reads(demand)) {
        if (const auto found = ties.find(other); found != ties.end()) ++found->second;
      }
    }
  }
  return turns;
}

/// Where a word's variables go. First come the narrow outputs and those with named values, each
/// followed by the conditions on it. Then the bits of the wide words alternate, the highest first,
/// which keeps sums and comparisons small.
struct Place {
  bool is_wide = false;
  std::size_t outputs = 0;  ///< How many the word is tested with; the fewest decide.
  std::size_t turn = 0;
  int shift = 0;  ///< Of a wide word: the bit of an output that its bit 0 meets.

  [[nodiscard]] auto rank() const { return std::tuple(!is_wide, outputs, turn); }
};

std::map<ir::Id, Place> places_of(Workshop& shop, const Task& task, const Words& roots) {
  const ir::Module& module = shop.module();
  const std::set<std::size_t> wide = wide_outputs(shop, task);
  std::map<ir::Id, Place> places;
  const auto put = [&](ir::Id id, Place place, bool in_table) {
    using enum ir::Op;
    for (ir::Op op = module[id].op;
         (op == invert && module.width(id) == 1) ||
         (place.is_wide && (op == slice || op == zero_extend || op == sign_extend));
         op = module[id].op) {
      if (op == slice && !in_table) place.shift -= static_cast<int>(module[id].index);
      id = module[id].operands[0];
    }
    if (module.constant(id) != nullptr) return;
    place.is_wide = place.is_wide && module.width(id) > 1;
    Place& kept = places.try_emplace(id, place).first->second;
    if (place.rank() < kept.rank()) kept = place;
  };
  const auto turns = turns_of(shop, task);
  for (const std::size_t output : task.outputs) {
    places[shop.output(output).sent] = {wide.contains(output), 0, turns.at(output)};
  }
  for (const ir::Id root : roots) {
    if (shop.is_given(root)) put(root, {.outputs = SIZE_MAX}, false);
  }
  HashMap<std::uint32_t, int> shifts;
  for (const ir::Id id : shop.open_cone(roots)) {
    const ir::Word& word = module[id];
    Place place{.outputs = shop.reads(id).size()};
    for (const std::size_t output : shop.reads(id)) {
      place.is_wide = place.is_wide || wide.contains(output);
      place.turn = std::max(place.turn, turns.at(output));
    }
    for (const ir::Id operand : word.operands) {
      if (!shop.is_given(operand) && word.op != ir::Op::table) place.shift = shifts[operand];
    }
    shifts[id] = place.shift + (word.op == ir::Op::slice ? static_cast<int>(word.index) : 0);
    for (const ir::Id operand : word.operands) {
      if (shop.is_given(operand)) put(operand, place, word.op == ir::Op::table);
    }
  }
  return places;
}

}  // namespace

bool is_light(Workshop& shop, ir::Id word) {
  constexpr std::size_t kMostGates = 20'000;
  constexpr unsigned kWidestLeaf = 64;
  const Footing& footing = shop.footing(word);
  return footing.gates <= kMostGates && std::ranges::all_of(footing.leaves, [&](ir::Id leaf_word) {
           return shop.module().width(leaf_word) <= kWidestLeaf;
         });
}

Sketch::Sketch(Workshop& shop, const Task& task, Functions& functions, std::span<const ir::Id> more)
    : shop_(shop), task_(task), functions_(functions) {
  // The operations on diagrams recurse once for each variable.
  constexpr std::size_t kMostVariables = 13'000;
  Words roots = task.demands;
  roots.insert(roots.end(), task.wishes.begin(), task.wishes.end());
  roots.insert(roots.end(), more.begin(), more.end());
  const Words expanded = with_tests_expanded(shop, task, roots);
  for (std::size_t i = 0; i < roots.size(); ++i) expanded_[roots[i]] = expanded[i];

  const std::map<ir::Id, Place> places = places_of(shop, task, expanded);
  std::vector<std::tuple<bool, std::ptrdiff_t, bool, ir::Id, int>> order;
  for (const auto& [word, place] : places) {
    for (int bit = 0; bit < static_cast<int>(shop.module().width(word)); ++bit) {
      order.emplace_back(
          place.is_wide,
          place.is_wide ? -bit - place.shift : static_cast<std::ptrdiff_t>(place.turn),
          shop.is_given(word), word, -bit);
    }
  }
  if (order.size() > kMostVariables) throw OverBudget();
  std::ranges::sort(order);
  const auto allot = [&](Cut& cut, ir::Id word, unsigned bit) {
    cut[word].resize(shop.module().width(word));
    cut[word][bit] = static_cast<Variable>(meanings_.size());
    meanings_.push_back({word, bit});
    if (!shop.is_given(word)) meanings_.back().output = shop.reads(word)[0];
  };
  for (const auto& [is_wide, turn, is_given, word, minus_bit] : order) {
    const bool is_condition = is_given && shop.module().width(word) == 1 && is_light(shop, word);
    for (const ir::Id under : is_condition ? shop.footing(word).leaves : Words()) {
      if (places.contains(under) || hidden_.contains(under)) continue;
      for (unsigned bit = shop.module().width(under); bit-- > 0;) allot(hidden_, under, bit);
    }
    allot(cut_, word, static_cast<unsigned>(-minus_bit));
  }
  words_.emplace(functions, shop.module(), expanded, cut_);
}

std::vector<Variable> Sketch::variables(const Outputs& outputs) const {
  std::vector<Variable> all;
  for (const std::size_t output : outputs) {
    all.insert(all.end(), variables(output).begin(), variables(output).end());
  }
  return all;
}

Node Sketch::allowed() {
  std::vector<Node> parts;
  for (const ir::Id demand : task_.demands) parts.push_back(of(demand));
  // From the bottom up, so that each step leaves most of the diagram as it is.
  std::ranges::stable_sort(parts, std::greater(),
                           [&](Node part) { return functions_.store.variable(part); });
  Node all = kTrue;
  for (const Node part : parts) all = functions_.both(part, all);
  return all;
}

}  // namespace shieldsynth::correcting
