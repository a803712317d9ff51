#include "monitor_register.hpp"

#include <algorithm>

namespace shieldsynth {
namespace {

constexpr std::uint32_t kNoCode = leaf_value(kDontCare);

}  // namespace

void MonitorRegister::assign_codes(const StateLayout& layout, const Game& game,
                                   const Footprint& footprint) {
  std::vector<std::uint64_t> own(game.columns());
  for (auto point = layout.points.rbegin(); point != layout.points.rend(); ++point) {
    own[point->state] = point->code;
  }
  std::vector<std::uint64_t> sorted;
  Lists<std::uint64_t> members;
  for (std::uint32_t row = 0; row < game.rows(); ++row) {
    sorted.clear();
    if (any_bit(footprint.following[row]) || any_bit(footprint.recovering[row])) {
      in_code_order_.push_back(MonitorId{row});
      for (const StateId member : game.monitor.members[row]) sorted.push_back(own[member]);
      std::ranges::sort(sorted);
    }
    members.add(sorted);
  }
  std::ranges::sort(in_code_order_, [&](MonitorId a, MonitorId b) {
    if ((members[a].size() == 1) != (members[b].size() == 1)) return members[a].size() == 1;
    return std::ranges::lexicographical_compare(members[a], members[b]);
  });

  const bool room = layout.width <= bits_for(in_code_order_.size()) + 1;
  codes_.assign(game.rows(), kNoCode);
  std::uint32_t next = 0;
  for (const MonitorId row : in_code_order_) {
    if (room && members[row].size() == 1) next = static_cast<std::uint32_t>(members[row][0]);
    codes_[row] = next++;
  }
  width_ = bits_for(next);
}

/// The present state, but the true state alone if no member finds the input legal.
WordId MonitorRegister::restarted(CircuitBuilder& builder, TrueState& state, const Game& game) {
  const Diagrams::Operation find_lost = diagrams_.new_operation();
  bool ever_lost = false;
  const Node lost = table([&](MonitorId row) {
    return diagrams_.map_leaves(find_lost, game.monitor.cases[row], [&](Node number) {
      const bool none_left = game.monitor.plausible[leaf_value(number)].empty();
      ever_lost = ever_lost || none_left;
      return none_left ? kTrue : kFalse;
    });
  });
  if (!ever_lost) return present_;
  const Node own = state.table(kFirstField, [&](StateId q) { return leaf(codes_[only(q)]); });
  const WordId is_lost = builder.lookup(Part::monitor, lost, 1, {present()});
  return builder.select(Part::monitor, is_lost,
                        builder.lookup(Part::monitor, own, width_, {state.field(kFirstField)}),
                        present_);
}

MonitorRegister::MonitorRegister(CircuitBuilder& builder, TrueState& state,
                                 const StateLayout& layout, const Game& game,
                                 const Footprint& footprint)
    : diagrams_(builder.diagrams()) {
  assign_codes(layout, game, footprint);
  present_ = builder.add_register(Part::monitor, "the states that the design may believe it is in",
                                  width_, codes_[only(kInitialState)]);
  const Field from = field_of(restarted(builder, state, game));
  const auto lookup = [&](const std::vector<Node>& by_row, unsigned width, const auto& change) {
    const Diagrams::Operation operation = diagrams_.new_operation();
    const Node whole =
        table([&](MonitorId row) { return diagrams_.map_leaves(operation, by_row[row], change); });
    return builder.lookup(Part::monitor, whole, width, {from});
  };

  // Apart, the two successors are small: on a map one is the output, and the other ignores it.
  const Monitor& monitor = game.monitor;
  misstep_ = lookup(monitor.steps, 1, [](Node x) {
    return x == kIllegal ? kDontCare : x == kWrong ? kTrue : kFalse;
  });
  const WordId if_plausible = lookup(monitor.steps, width_, [&](Node x) {
    return is_edge(x) ? leaf(codes_[edge_of(x)]) : kDontCare;
  });
  const WordId if_misstep = lookup(monitor.cases, width_, [&](Node number) {
    const MonitorId target = monitor.after_misstep[leaf_value(number)];
    return target == kNoMonitor ? kDontCare : leaf(codes_[target]);
  });
  next_ = builder.select(Part::monitor, misstep_, if_misstep, if_plausible);
  builder.set_next(present_, next_);
}

}  // namespace shieldsynth
