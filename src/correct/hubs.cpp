// A choice among cases in which the distance of a wide word has no say.
//
// `prefer valid && !design(valid) -> data == 0` ties `data` to `valid`. To compare the two cases by
// their keys would count the changed bits of `data`, on the way to `valid`. But a made-up answer is
// sent only where a rule asks for it, however many those are. So the narrow outputs are solved
// alone, from what each case makes of the demands and wishes, and a SAT solver shows that the case
// which they pick always has the least key.
#include <algorithm>
#include <utility>

#include "certainty.hpp"
#include "keys.hpp"
#include "methods.hpp"

namespace shieldsynth::correcting {
namespace {

/// For each case, that the hubs have its values if they are as in `words`.
Words matches(Workshop& shop, const std::vector<Answer>& cases, const Answer& words) {
  Words all;
  for (const Answer& one : cases) {
    Words equal;
    for (const auto& [hub, word] : words) equal.push_back(shop.builder.equal(word, one.at(hub)));
    all.push_back(shop.builder.all(equal));
  }
  return all;
}

/// The task for the hubs alone, where the other outputs follow as the cases say.
Task projected(Workshop& shop, const Task& task, const Outputs& hubs,
               const std::vector<Answer>& cases) {
  Answer sent;
  for (const std::size_t hub : hubs) sent[hub] = shop.output(hub).sent;
  const Words taken = matches(shop, cases, sent);
  const auto project = [&](ir::Id bit) {
    if (std::ranges::includes(hubs, shop.reads(bit))) return bit;
    Words misses;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const ir::Id holds = settled(shop, shop.all_at({&bit, 1}, cases[i]));
      misses.push_back(shop.builder.both(taken[i], shop.builder.invert(holds)));
    }
    return shop.builder.invert(shop.builder.any(misses));
  };
  Task narrow{hubs, {}, {}, task.known};
  Words demands;
  for (const ir::Id demand : task.demands) demands.push_back(project(demand));
  narrow.demands = shop.clauses(demands);
  for (const ir::Id wish : task.wishes) {
    if (const ir::Id met = project(wish); !shop.is_given(met)) narrow.wishes.push_back(met);
  }
  return narrow;
}

/// The value that is taken, with no test for the commonest.
ir::Id picked(ir::Builder& builder, const Words& taken, const Words& values) {
  std::map<ir::Id, Words> ways;
  for (std::size_t i = 0; i < values.size(); ++i) ways[values[i]].push_back(taken[i]);
  const auto commonest =
      std::ranges::max_element(ways, {}, [](const auto& entry) { return entry.second.size(); });
  ir::Id word = commonest->first;
  ways.erase(commonest);
  for (const auto& [value, when] : ways) word = builder.select(builder.any(when), value, word);
  return word;
}

}  // namespace

std::optional<Answer> by_hubs(Workshop& shop, const Task& task, const Outputs& hubs,
                              const std::vector<Answer>& cases) {
  const auto is_listed = [&](std::size_t hub) { return is_narrow(shop.type(hub)); };
  const auto is_wide = [&](std::size_t output) { return is_wide_word(shop.type(output)); };
  if (cases.size() == 1 || !std::ranges::all_of(hubs, is_listed) ||
      std::ranges::none_of(task.outputs, is_wide)) {
    return std::nullopt;
  }
  std::optional<LogicAnswer> logic = by_logic(shop, projected(shop, task, hubs, cases), false);
  if (!logic) return std::nullopt;

  ir::Builder& builder = shop.builder;
  const Words taken = matches(shop, cases, logic->answer);
  Words keys;
  Words right;
  for (const Answer& one : cases) {
    keys.push_back(key_of(shop, task, one));
    right.push_back(shop.all_at(task.demands, one));
  }
  const ir::Id key = picked(builder, taken, keys);
  Words is_best{builder.any(taken)};
  for (const ir::Id other : keys) is_best.push_back(builder.invert(builder.less(other, key)));
  if (!is_certain(shop, builder.implies(builder.any(right), builder.all(is_best)), task.known))
    return std::nullopt;

  Answer answer = std::move(logic->answer);
  for (const std::size_t output : task.outputs) {
    if (answer.contains(output)) continue;
    Words values;
    for (const Answer& one : cases) values.push_back(one.at(output));
    answer[output] = picked(builder, taken, values);
  }
  return answer;
}

}  // namespace shieldsynth::correcting
