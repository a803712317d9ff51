// Wide outputs whose allowed values are a union of a few sets that bounds can each deal with.
#include <algorithm>
#include <utility>

#include "keys.hpp"
#include "linear.hpp"
#include "methods.hpp"

namespace shieldsynth::correcting {
namespace {

/// `a != b` as `a < b` and `b < a`, where that makes bounds of what was none; else the test itself.
Words sides_of(Workshop& shop, LinearReader& reader, ir::Id test) {
  ir::Builder& builder = shop.builder;
  const ir::Id denial = builder.invert(test);
  const ir::Word word = shop.module()[denial];
  if (word.op != ir::Op::equal || reader.inequalities(test)) return {test};
  for (const bool is_signed : {false, true}) {
    const ir::Id below = builder.less(word.operands[0], word.operands[1], is_signed);
    const ir::Id above = builder.less(word.operands[1], word.operands[0], is_signed);
    if (reader.inequalities(below) && reader.inequalities(above)) return {below, above};
  }
  return {test};
}

/// Demands with one test each, of which the demand asks for any one.
Words alternatives_of(Workshop& shop, LinearReader& reader, ir::Id demand) {
  Words tests;
  Words excuses;
  for (const ir::Id option : shop.options(demand)) {
    if (shop.is_given(option)) {
      excuses.push_back(option);
      continue;
    }
    for (const ir::Id side : sides_of(shop, reader, option)) tests.push_back(side);
  }
  if (tests.size() < 2) return {demand};
  for (ir::Id& test : tests) test = shop.builder.either(test, shop.builder.any(excuses));
  return tests;
}

}  // namespace

std::optional<Answer> by_alternatives(Workshop& shop, const Task& task, std::size_t most) {
  if (!std::ranges::all_of(task.outputs,
                           [&](std::size_t one) { return is_number(shop.type(one)); })) {
    return std::nullopt;
  }
  LinearReader reader(shop, task.known);
  std::vector<Words> ways{{}};
  for (const ir::Id demand : task.demands) {
    const Words alternatives = alternatives_of(shop, reader, demand);
    if (ways.size() * alternatives.size() > most) return std::nullopt;
    for (const Words& way : std::exchange(ways, {})) {
      for (const ir::Id alternative : alternatives) ways.emplace_back(way).push_back(alternative);
    }
  }
  if (ways.size() == 1) return std::nullopt;
  std::vector<Answer> candidates;
  for (const Words& way : ways) {
    candidates.emplace_back();
    for (const Task& group :
         groups_of(shop, {task.outputs, shop.clauses(way), task.wishes, task.known})) {
      std::optional<Answer> answer = by_bounds(shop, group);
      if (!answer) return std::nullopt;
      candidates.back().merge(*answer);
    }
  }
  return best_of(shop, task, candidates);
}

}  // namespace shieldsynth::correcting
