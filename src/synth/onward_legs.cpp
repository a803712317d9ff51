#include "onward_legs.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <string>
#include <utility>

#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/diagrams/by_code.hpp"

namespace shieldsynth {
namespace {

/// For each n, and by command, the nth exit of `place` that leads nearer.
std::vector<std::vector<Node>> nearer_exits(const Map& map, Code place, std::size_t codes) {
  const std::vector<std::uint32_t> from_here = legs_from(map, place);
  std::vector<std::vector<Node>> exits;
  std::vector<std::uint32_t> found(from_here.size());
  for (std::uint32_t leg = 0; leg < map.legs[place].size(); ++leg) {
    const std::vector<std::uint32_t> from_there = legs_from(map, map.legs[place][leg]);
    for (Code command = 0; command < from_here.size(); ++command) {
      if (from_there[command] >= from_here[command]) continue;
      if (found[command] == exits.size()) exits.emplace_back(codes, leaf(0));
      exits[found[command]++][command] = leaf(leg + 1);
    }
  }
  return exits;
}

}  // namespace

OnwardLegs::Lookup::Lookup(Diagrams& diagrams, Node root, std::string about) {
  ir::TableOfDiagram made = ir::table_of_diagram(diagrams, root);
  made.table.about = std::move(about);
  table = std::make_shared<const ir::Table>(std::move(made.table));
  reads = std::move(made.reads);
}

ir::Id OnwardLegs::Lookup::operator()(ir::Builder& builder, ir::Id high, ir::Id low,
                                      unsigned width) const {
  const unsigned high_bits = builder.width(high);
  const unsigned last = high_bits + builder.width(low) - 1;
  std::vector<ir::Id> bits;
  bits.reserve(reads.size());
  for (const Variable read : reads) {
    bits.push_back(read < high_bits ? builder.bit(high, high_bits - 1 - read)
                                    : builder.bit(low, last - read));
  }
  return builder.table(table, std::move(bits), width);
}

OnwardLegs::OnwardLegs(const SignalType& type, const Context& context) : place_bits_(type.width()) {
  const Map& map = *type.map;
  for (const std::vector<Code>& legs : map.legs)
    exit_bits_ = std::max(exit_bits_, static_cast<unsigned>(std::bit_width(legs.size())));
  const std::size_t codes = std::size_t{1} << place_bits_;
  Diagrams diagrams(context);
  std::vector<std::vector<Node>> exits;  // For each n, by place.
  std::vector<Node> ends(codes, leaf(0));
  for (Code place = 0; place < map.legs.size(); ++place) {
    context.check(place, map.legs.size());
    std::size_t n = 0;
    for (std::vector<Node>& by_command : nearer_exits(map, place, codes)) {
      if (n == exits.size()) exits.emplace_back(codes, leaf(0));
      exits[n++][place] =
          by_code(diagrams, std::move(by_command), place_bits_, place_bits_, leaf(0));
    }
    std::vector<Node> by_exit(map.legs[place].size() + 1, leaf(place));
    std::ranges::transform(map.legs[place], by_exit.begin() + 1, leaf);
    ends[place] = by_code(diagrams, std::move(by_exit), place_bits_, exit_bits_, leaf(place));
  }
  for (std::vector<Node>& by_place : exits) {
    exits_.emplace_back(diagrams, by_code(diagrams, std::move(by_place), 0, place_bits_, leaf(0)),
                        "from the place and the command: a leg that leads nearer, or 0");
  }
  ends_ = Lookup(diagrams, by_code(diagrams, std::move(ends), 0, place_bits_, leaf(0)),
                 "from the place and a leg: where that leads");
}

std::vector<ir::Id> OnwardLegs::from(ir::Builder& builder, ir::Id place, ir::Id command) const {
  std::vector<ir::Id> waypoints;
  waypoints.reserve(exits_.size());
  for (const Lookup& nth : exits_)
    waypoints.push_back(
        ends_(builder, place, nth(builder, place, command, exit_bits_), place_bits_));
  return waypoints;
}

}  // namespace shieldsynth
