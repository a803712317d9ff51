#include "keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "moves.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/diagrams/by_code.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth::correcting {
namespace {

ir::Number total(ir::Numbers& numbers, std::span<const ir::Number> parts) {
  if (parts.size() == 1) return parts[0];
  const ir::Number first = total(numbers, parts.first(parts.size() / 2));
  return numbers.sum(first, total(numbers, parts.subspan(parts.size() / 2)));
}

ir::Id legs_to_design(Workshop& shop, std::size_t output, ir::Id from) {
  if (const auto moves = shop.moves.find(output); moves != shop.moves.end())
    return legs_after_move(shop.builder, moves->second, from);
  if (shop.output(output).searches) {
    shop.context.refuse(fmt::format(
        "the moves of {} are not plain enough for a search of its map; cut the map down to the "
        "area flown",
        in_quotes(shop.output(output).signal->name)));
  }
  const auto [entry, added] = shop.map_distances.try_emplace({output, from});
  if (!added) return entry->second;
  const Map& map = *shop.type(output).map;
  const unsigned width = shop.type(output).width();
  const auto count = static_cast<Code>(map.waypoints.size());
  Diagrams diagrams(shop.context);
  const auto row = [&](Code start) {
    if (start >= count) return leaf(count);
    std::vector<Node> entries;
    for (const std::uint32_t legs : legs_from(map, start)) entries.push_back(leaf(legs));
    return by_code(diagrams, std::move(entries), width, width, leaf(count));
  };
  Node root = kFalse;
  if (const Bits* start = shop.module().constant(from)) {
    root = row(static_cast<Code>(start->word()));
  } else {
    std::vector<Node> rows;
    for (Code each = 0; each < count; ++each) rows.push_back(row(each));
    root = by_code(diagrams, std::move(rows), 0, width, leaf(count));
  }
  const auto source = [&](Variable top) {
    return shop.builder.bit(top < width ? from : shop.output(output).design,
                            width - 1 - top % width);
  };
  return entry->second = ir::add_table(shop.builder, diagrams, root, width_of(0, count),
                                       "the legs from a waypoint to the commanded one", source);
}

ir::Number distance_word(Workshop& shop, std::size_t output, ir::Id value) {
  ir::Builder& builder = shop.builder;
  ir::Numbers numbers(builder);
  const SignalType& type = shop.type(output);
  const ir::Id design = shop.output(output).design;
  const Integer high = most(Measure::distance, type);
  if (type.kind == TypeKind::waypoint) return {legs_to_design(shop, output, value), 0, high};
  if (type.kind == TypeKind::integer) {
    const ir::Id below = builder.less(value, design, type.is_signed());
    const ir::Id up = builder.subtract(design, value);
    return {builder.select(below, up, builder.subtract(value, design)), 0, high};
  }
  if (type.kind != TypeKind::bits) return {builder.invert(builder.equal(value, design))};
  const ir::Id different = builder.differ(value, design);
  std::vector<ir::Number> bits;
  for (unsigned bit = 0; bit < type.width(); ++bit) bits.push_back({builder.bit(different, bit)});
  return total(numbers, bits);
}

struct Contender {
  Answer answer;
  ir::Id key;
};

Contender winner(Workshop& shop, const Task& task, std::span<const Answer> candidates) {
  if (candidates.size() == 1) return {candidates[0], key_of(shop, task, candidates[0])};
  Contender best = winner(shop, task, candidates.first(candidates.size() / 2));
  const Contender other = winner(shop, task, candidates.subspan(candidates.size() / 2));
  ir::Builder& builder = shop.builder;
  const ir::Id wins = builder.less(other.key, best.key);
  for (auto& [output, value] : best.answer) {
    value = builder.select(wins, other.answer.at(output), value);
  }
  best.key = builder.select(wins, other.key, best.key);
  return best;
}

}  // namespace

std::vector<Level> levels_of(const Workshop& shop, const Outputs& outputs) {
  std::vector<Level> levels;
  Outputs rest = outputs;
  for (const std::size_t output : shop.choice.priority) {
    if (std::erase(rest, output) != 0) levels.push_back({Measure::distance, {output}});
  }
  if (!rest.empty()) levels.push_back({Measure::distance, rest});
  for (const std::size_t output : outputs) {
    if (shop.type(output).kind == TypeKind::enumeration && shop.output(output).signal->safe) {
      levels.push_back({Measure::places, {output}});
    }
  }
  for (const std::size_t output : outputs) {
    if (shop.type(output).map && shop.output(output).previous) {
      levels.push_back({Measure::leaving, {output}});
    }
  }
  return levels;
}

Integer most(Measure measure, const SignalType& type) {
  if (measure != Measure::distance) return measure == Measure::places ? type.high : 1;
  if (type.kind == TypeKind::integer) return (Integer{1} << type.width()) - 1;
  if (type.kind == TypeKind::waypoint) return type.high + 1;
  return type.kind == TypeKind::bits ? type.width() : 1;
}

ir::Number measured(Workshop& shop, Measure measure, std::size_t output, ir::Id value) {
  if (measure == Measure::distance) return distance_word(shop, output, value);
  ir::Builder& builder = shop.builder;
  const SignalType& type = shop.type(output);
  if (measure == Measure::leaving) {
    const ir::Id legs = legs_to_design(shop, output, value);
    const ir::Id lost = builder.is_value(legs, type.names.size());
    const ir::Id stays = builder.equal(value, shop.output(output).previous.value());
    return {builder.both(lost, builder.invert(stays))};
  }
  const ir::Id safe = shop.code(output, shop.output(output).signal->safe.value());
  const ir::Id below = builder.less(value, safe);
  const ir::Id up = builder.subtract(safe, value);
  return {builder.select(below, up, builder.subtract(value, safe)), 0, type.high};
}

ir::Id key_of(Workshop& shop, const Task& task, const Answer& answer) {
  ir::Builder& builder = shop.builder;
  ir::Numbers numbers(builder);
  Words fields{builder.invert(shop.all_at(task.demands, answer))};
  for (const ir::Id wish : shop.at(task.wishes, answer)) fields.push_back(builder.invert(wish));
  for (const Level& level : levels_of(shop, task.outputs)) {
    std::vector<ir::Number> parts;
    for (const std::size_t output : level.outputs) {
      parts.push_back(measured(shop, level.measure, output, answer.at(output)));
    }
    fields.push_back(total(numbers, parts).bits);
  }
  std::ranges::reverse(fields);
  return builder.concat(fields);
}

Answer best_of(Workshop& shop, const Task& task, const std::vector<Answer>& candidates) {
  return candidates.size() == 1 ? candidates[0] : winner(shop, task, candidates).answer;
}

}  // namespace shieldsynth::correcting
