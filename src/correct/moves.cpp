#include "moves.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/diagrams/by_code.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth::correcting {
namespace {

/// On a smaller map, the other methods give the smaller circuit.
constexpr std::size_t kFewWaypoints = 16;

/// By waypoint, those that may follow.
using Successions = std::vector<std::vector<Code>>;

/// What a demand allows, if it is a table of nothing but the last waypoint and this one.
std::optional<Successions> successions_of(Workshop& shop, ir::Id demand, std::size_t output) {
  const ir::Word word = shop.module()[demand];
  if (word.op != ir::Op::table) return std::nullopt;
  const unsigned width = shop.type(output).width();
  Words bits;
  for (const ir::Id whole : {shop.output(output).sent, shop.output(output).previous.value()}) {
    for (unsigned bit = 0; bit < width; ++bit) bits.push_back(shop.builder.bit(whole, bit));
  }
  std::vector<std::size_t> places;
  for (const ir::Id operand : word.operands) {
    places.push_back(static_cast<std::size_t>(std::ranges::find(bits, operand) - bits.begin()));
    if (places.back() == bits.size()) return std::nullopt;
  }
  const ir::Table& table = *shop.module().tables[word.index];
  Successions successions(std::size_t{1} << width);
  for (Code from = 0; from < successions.size(); ++from) {
    shop.context.check();
    std::vector<Code>& next = successions[from];
    // `open` has the bits of the next waypoint that the path has not read.
    const auto follow = [&](const auto& self, Node node, Code known, Code open) -> void {
      if (node == kFalse) return;
      if (is_leaf(node)) {
        for (Code rest = open;; rest = (rest - 1) & open) {
          if ((known | rest) <= shop.type(output).high) next.push_back(known | rest);
          if (rest == 0) return;
        }
      }
      const auto& [read, low, high] = table.branches[node];
      const Code bit = Code{1} << (places[read] % width);
      if (places[read] >= width) return self(self, (from & bit) != 0 ? high : low, known, open);
      self(self, low, known, open & ~bit);
      self(self, high, known | bit, open & ~bit);
    };
    follow(follow, table.root, 0, (Code{1} << width) - 1);
    std::ranges::sort(next, {}, [&](Code to) { return std::pair(to != from, to); });
    if (next.size() > kMostMoves) return std::nullopt;
  }
  return successions;
}

/// For each of `next` and each command, the legs that remain, less the fewest of any. Where one of
/// them has no way there, nothing is taken off.
std::vector<std::vector<Node>> legs_beyond_best(const Map& map, const std::vector<Code>& next) {
  std::vector<std::vector<std::uint32_t>> legs;
  legs.reserve(next.size());
  for (const Code start : next) legs.push_back(legs_from(map, start));
  const auto no_way = static_cast<std::uint32_t>(map.waypoints.size());
  std::vector<std::vector<Node>> rows(next.size());
  for (Code command = 0; command < no_way; ++command) {
    std::uint32_t fewest = no_way;
    for (const auto& row : legs)
      fewest = row[command] == no_way ? 0 : std::min(fewest, row[command]);
    for (std::size_t move = 0; move < next.size(); ++move)
      rows[move].push_back(leaf(legs[move][command] - fewest));
  }
  return rows;
}

/// By waypoint, its target in each move. One with fewer legs has the first again.
Successions padded(Successions successions) {
  std::size_t count = 1;
  for (const auto& next : successions) count = std::max(count, next.size());
  for (auto& next : successions) next.resize(count, next.empty() ? 0 : Code{next[0]});
  return successions;
}

/// A table with a row for each last waypoint. The rows may read the command.
ir::Id table_by_previous(Workshop& shop, std::size_t output, Diagrams& diagrams,
                         std::vector<Node> rows, unsigned bits, const char* about) {
  const OutputChoice::Output& one = shop.output(output);
  const unsigned width = shop.type(output).width();
  const Node root = by_code(diagrams, std::move(rows), 0, width, kFalse);
  return ir::add_table(shop.builder, diagrams, root, bits, about, [&](Variable top) {
    return shop.builder.bit(top < width ? one.previous.value() : one.design,
                            width - 1 - top % width);
  });
}

/// By move and last waypoint, what `Moves::legs` has for each command.
std::vector<std::vector<Node>> rows_of_legs(Workshop& shop, std::size_t output, Diagrams& diagrams,
                                            const Successions& successions, std::size_t count) {
  const Map& map = *shop.type(output).map;
  const unsigned width = shop.type(output).width();
  const auto no_way = static_cast<Code>(map.waypoints.size());
  std::vector<std::vector<Node>> legs(count);
  for (std::vector<Code> next : successions) {
    shop.context.check();
    if (next.empty()) next.push_back(0);
    std::vector<Node> rows;
    for (std::vector<Node>& row : legs_beyond_best(map, next))
      rows.push_back(by_code(diagrams, std::move(row), width, width, leaf(no_way)));
    for (std::size_t move = 0; move < count; ++move)
      legs[move].push_back(rows[move < next.size() ? move : 0]);
  }
  return legs;
}

/// Where the design is right, its own waypoint need only beat the others, so nothing is searched.
Words searched_legs(Workshop& shop, const Task& task, std::size_t output, const Words& waypoints) {
  const auto network = std::make_shared<ir::Network>();
  for (const auto& ends : shop.type(output).map->legs) {
    for (const Code end : ends) network->ends.push_back(static_cast<std::uint16_t>(end));
    network->starts.push_back(static_cast<std::uint32_t>(network->ends.size()));
  }
  ir::Builder& builder = shop.builder;
  Answer design;
  for (const std::size_t each : task.outputs) design[each] = shop.output(each).design;
  const ir::Id is_wrong = builder.invert(shop.all_at(task.demands, design));
  Words legs;
  for (const ir::Id waypoint : waypoints) {
    const ir::Id found = builder.search(network, is_wrong, waypoint, design[output]);
    const ir::Id is_other = builder.invert(builder.equal(waypoint, design[output]));
    legs.push_back(builder.select(is_wrong, found, builder.resize(is_other, builder.width(found))));
  }
  return legs;
}

Moves moves_along(Workshop& shop, const Task& task, std::size_t output,
                  const Successions& successions) {
  const SignalType& type = shop.type(output);
  const bool searches = shop.output(output).searches;
  const Successions targets = padded(successions);
  const std::size_t count = targets[0].size();
  Diagrams diagrams(shop.context);
  std::vector<std::vector<Node>> legs;
  if (!searches) legs = rows_of_legs(shop, output, diagrams, successions, count);
  Moves moves;
  for (std::size_t move = 0; move < count; ++move) {
    std::vector<Node> rows;
    for (const auto& next : targets) rows.push_back(leaf(next[move]));
    moves.waypoints.push_back(table_by_previous(shop, output, diagrams, std::move(rows),
                                                type.width(),
                                                "from the last waypoint: one that may follow"));
    if (searches) continue;
    moves.legs.push_back(table_by_previous(
        shop, output, diagrams, std::move(legs[move]), width_of(0, type.high + 1),
        "from the last waypoint and the commanded one: the legs that one move leaves, beyond "
        "those of the best"));
  }
  if (searches) moves.legs = searched_legs(shop, task, output, moves.waypoints);
  return moves;
}

}  // namespace

std::optional<Moves> moves_of(Workshop& shop, const Task& task, std::size_t output) {
  const SignalType& type = shop.type(output);
  if (!type.map || !shop.output(output).previous || type.names.size() <= kFewWaypoints)
    return std::nullopt;
  for (const ir::Id demand : task.demands) {
    if (const auto successions = successions_of(shop, demand, output))
      return moves_along(shop, task, output, *successions);
  }
  return std::nullopt;
}

ir::Id legs_after_move(ir::Builder& builder, const Moves& moves, ir::Id waypoint) {
  const auto known = std::ranges::find(moves.waypoints, waypoint);
  if (known != moves.waypoints.end())
    return moves.legs[static_cast<std::size_t>(known - moves.waypoints.begin())];
  ir::Id legs = moves.legs[0];
  for (std::size_t move = 1; move < moves.legs.size(); ++move)
    legs = builder.select(builder.equal(waypoint, moves.waypoints[move]), moves.legs[move], legs);
  return legs;
}

}  // namespace shieldsynth::correcting
