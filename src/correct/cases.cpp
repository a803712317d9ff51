// Which outputs to try value by value.
//
// An inverter's phases are tied only by the output `fault`: for each of its two values they fall
// apart. An arbiter's twelve grants have thirteen values together, and each is a case. A vehicle
// that moves by at most 1 has three places to go, however long the road.
#include <algorithm>
#include <utility>

#include "linear.hpp"
#include "methods.hpp"
#include "sketch.hpp"

namespace shieldsynth::correcting {
namespace {

/// The values of `hubs` that no demand rules out for good. None if they are more than `most`.
std::optional<std::vector<Answer>> joint_values(Workshop& shop, const Task& task,
                                                const Outputs& hubs, std::size_t most) {
  constexpr std::size_t kSteps = 200'000;
  Task plain{hubs};
  for (const ir::Id demand : task.demands) {
    const Words& leaves = shop.footing(demand).leaves;
    if (std::ranges::includes(hubs, shop.reads(demand)) &&
        std::ranges::none_of(leaves, [&](ir::Id word) { return shop.is_given(word); })) {
      plain.demands.push_back(demand);
    }
  }
  try {
    Functions functions(shop.context, kSteps);
    Sketch sketch(shop, plain, functions);
    std::vector<std::pair<Answer, Node>> partial{{{}, sketch.allowed()}};
    for (const std::size_t output : hubs) {
      for (const auto& [answer, rest] : std::exchange(partial, {})) {
        for (const ir::Id code : shop.codes(output)) {
          const Node value =
              functions.spells(sketch.variables(output), *shop.module().constant(code));
          const Node left = functions.both(rest, value);
          if (left != kFalse) partial.emplace_back(answer, left).first[output] = code;
        }
      }
      if (partial.empty() || partial.size() > most) return std::nullopt;
    }
    std::vector<Answer> values;
    values.reserve(partial.size());
    for (auto& entry : partial) values.push_back(std::move(entry.first));
    return values;
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

/// Few narrow outputs, without which the others fall into small groups or are all wide.
Outputs hubs_of(Workshop& shop, const Task& task) {
  constexpr std::size_t kSmallGroup = 3;
  constexpr std::size_t kMostHubs = 7;
  Outputs hubs;
  while (hubs.size() <= kMostHubs) {
    Answer fixed;
    for (const std::size_t hub : hubs) fixed[hub] = shop.output(hub).design;
    Task rest{task.outputs, shop.at(task.demands, fixed), shop.at(task.wishes, fixed)};
    std::erase_if(rest.outputs, [&](std::size_t output) { return fixed.contains(output); });
    std::map<std::size_t, std::set<std::size_t>> neighbours;
    for (const Task& group : groups_of(shop, rest)) {
      const auto is_listed = [&](std::size_t output) { return is_narrow(shop.type(output)); };
      if (group.outputs.size() <= kSmallGroup && std::ranges::all_of(group.outputs, is_listed))
        continue;
      for (const Words* words : {&group.demands, &group.wishes}) {
        for (const ir::Id word : *words) {
          const Outputs& read = shop.reads(word);
          for (const std::size_t output : read) {
            if (is_listed(output)) neighbours[output].insert(read.begin(), read.end());
          }
        }
      }
    }
    if (neighbours.empty()) return hubs;
    const auto degree = [](const auto& entry) { return entry.second.size(); };
    hubs.push_back(std::ranges::max_element(neighbours, {}, degree)->first);
    std::ranges::sort(hubs);
  }
  return {};
}

/// Few words, of which the output is always one: those between two bounds a few apart.
std::optional<Words> window_of(Workshop& shop, const Task& task, std::size_t output) {
  constexpr Integer kWidestWindow = 16;
  if (shop.type(output).kind != TypeKind::integer) return std::nullopt;
  LinearReader reader(shop, task.known);
  std::vector<Sum> bounds;
  for (const ir::Id demand : task.demands) {
    if (shop.reads(demand) != Outputs{output}) continue;
    for (const Sum& sum : reader.inequalities(demand).value_or(std::vector<Sum>()))
      bounds.push_back(sum);
  }
  for (const Sum& lower : bounds) {
    for (Sum both : bounds) {
      both.add(1, lower);
      if (lower.outputs != std::map<std::size_t, Integer>{{output, -1}} || !both.is_constant() ||
          both.constant > 0 || -both.constant >= kWidestWindow) {
        continue;
      }
      ir::Numbers numbers(shop.builder);
      Words words;
      for (Sum value = lower; value.constant <= lower.constant - both.constant; ++value.constant) {
        words.push_back(numbers.code(value.given_part(numbers, 1), shop.type(output).width()));
      }
      return words;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<Answer>> whole_cases(Workshop& shop, const Task& task, std::size_t most) {
  std::map<std::size_t, Words> windows;
  Outputs others;
  for (const std::size_t output : task.outputs) {
    if (std::optional<Words> window = window_of(shop, task, output)) {
      most /= window->size();
      windows[output] = std::move(*window);
    } else if (is_narrow(shop.type(output))) {
      others.push_back(output);
    } else {
      return std::nullopt;
    }
  }
  std::optional<std::vector<Answer>> cases = joint_values(shop, task, others, most);
  if (!cases || most == 0) return std::nullopt;
  for (const auto& [output, words] : windows) {
    for (Answer one : std::exchange(*cases, {})) {
      for (const ir::Id word : words) {
        one[output] = word;
        cases->push_back(one);
      }
    }
  }
  return cases;
}

std::vector<std::vector<Answer>> case_lists(Workshop& shop, const Task& task, std::size_t most) {
  Outputs narrow = task.outputs;
  std::erase_if(narrow, [&](std::size_t output) { return !is_narrow(shop.type(output)); });
  const auto values_of = [&](std::size_t output) {
    return shop.type(output).high - shop.type(output).low + 1;
  };
  Outputs all_but_widest = task.outputs;
  if (narrow.size() + 1 < task.outputs.size()) {
    all_but_widest.erase(std::ranges::max_element(all_but_widest, {}, values_of));
  } else {
    all_but_widest.clear();
  }
  const auto is_long = [&](std::size_t output) { return values_of(output) > Integer{most}; };
  std::vector<std::vector<Answer>> lists;
  for (const Outputs& hubs : std::set{hubs_of(shop, task), narrow, all_but_widest}) {
    if (hubs.empty() || std::ranges::any_of(hubs, is_long)) continue;
    if (auto values = joint_values(shop, task, hubs, most)) lists.push_back(std::move(*values));
  }
  return lists;
}

}  // namespace shieldsynth::correcting
