#include "monitor_register.hpp"

#include <algorithm>

namespace shieldsynth {

MonitorRegister::MonitorRegister(CircuitBuilder& builder, const TrueState& state, const Game& game,
                                 MonitorCodes codes, std::size_t positions_per_block)
    : builder_(builder),
      codes_(std::move(codes)),
      blocks_(std::clamp<std::size_t>(codes_.positions / positions_per_block, 1,
                                      std::min(kMostBlocks, codes_.in_order.size()))) {
  const Monitor& monitor = game.monitor;
  const std::vector<std::uint32_t>& code_of = codes_.of_state;
  present_ = builder.add_register({.name = "monitor",
                                   .holds = "the states that the design may believe it is in",
                                   .initial = code_of[only(kInitialState)]},
                                  codes_.width);
  const Field from = field_of(restarted(state, game));

  // Apart, the two successors are small: on a map one is the output, and the other ignores it.
  misstep_ = lookup({"misstep", "from the monitor and the design's step: whether it is a misstep"},
                    from, monitor.steps, 1, [](Node x) {
                      return x == kIllegal ? kDontCare : x == kWrong ? kTrue : kFalse;
                    });
  const ir::Id if_plausible =
      lookup({"monitor_if_plausible", "from the monitor and a plausible step: its next state"},
             from, monitor.steps, codes_.width,
             [&](Node x) { return is_edge(x) ? leaf(code_of[edge_of(x)]) : kDontCare; });
  const ir::Id if_misstep = lookup(
      {"monitor_if_misstep", "from the monitor and the input: its next state after a misstep"},
      from, monitor.cases, codes_.width, [&](Node number) {
        const MonitorId target = monitor.after_misstep[leaf_value(number)];
        return target == kNoMonitor ? kDontCare : leaf(code_of[target]);
      });
  ir::Builder& words = builder.words();
  next_ = words.named(words.select(misstep_, if_misstep, if_plausible), "monitor_next");
  words.set_next(present_, next_);
}

/// The present state, but the true state alone if no member finds the input legal.
ir::Id MonitorRegister::restarted(const TrueState& state, const Game& game) const {
  const Monitor& monitor = game.monitor;
  bool ever_lost = false;
  for (std::size_t number = 0; number < monitor.plausible.size(); ++number) {
    ever_lost = ever_lost || monitor.plausible[number].empty();
  }
  if (!ever_lost) return present_;
  const ir::Id lost = lookup(
      {"monitor_lost", "from the monitor and the input: whether no member finds that input legal"},
      present(), monitor.cases, 1,
      [&](Node number) { return monitor.plausible[leaf_value(number)].empty() ? kTrue : kFalse; });
  const ir::Id afresh = builder_.lookup(
      {"monitor_afresh", "from the true state: the monitor that holds it alone"},
      state.table(kFirstField, [&](StateId q) { return leaf(codes_.of_state[game.alone(q)]); }),
      codes_.width, {state.field(kFirstField)});
  return builder_.words().select(lost, afresh, present_);
}

ir::Id MonitorRegister::lookup(const Label& label, const Field& code,
                               const std::vector<Node>& by_row, unsigned width,
                               const std::function<Node(Node)>& change) const {
  const auto make = [&](std::size_t /*block*/, Diagrams& store) -> RowMaker {
    return [&by_row, copy = DiagramCopier(builder_.diagrams(), store, change)](
               MonitorId row) mutable { return copy(by_row[row]); };
  };
  return add(label, tabulate(make), width, {code});
}

std::span<const MonitorId> MonitorRegister::rows_of(std::size_t block) const {
  const std::size_t begin = codes_.in_order.size() * block / blocks_;
  return std::span(codes_.in_order)
      .subspan(begin, codes_.in_order.size() * (block + 1) / blocks_ - begin);
}

std::vector<ir::TableOfDiagram> MonitorRegister::tabulate(const BlockMaker& make) const {
  const Context& context = builder_.diagrams().context();
  std::vector<ir::TableOfDiagram> lookups(blocks_);
  context.parallel_for(
      blocks_, 10 * codes_.positions / blocks_, [&](std::size_t begin, std::size_t end) {
        for (std::size_t block = begin; block < end; ++block) {
          Diagrams store(context);
          const RowMaker row_of = make(block, store);
          std::vector<TableEntry> entries;
          for (const MonitorId row : rows_of(block)) {
            if (entries.size() % 64 == 0) context.check();
            entries.push_back({codes_.of_state[row], row_of(row)});
          }
          lookups[block] =
              ir::table_of_diagram(store, table_of(store, kFirstField, codes_.width, entries));
        }
      });
  return lookups;
}

ir::Id MonitorRegister::add(const Label& label, std::vector<ir::TableOfDiagram> blocks,
                            unsigned width, const std::vector<Field>& fields) const {
  if (blocks_ == 1) return builder_.add(label, std::move(blocks[0]), width, fields);
  std::vector<ir::Id> results;
  std::vector<TableEntry> entries;
  for (std::uint32_t block = 0; block < blocks_; ++block) {
    results.push_back(
        builder_.add({label.name + "_block", label.about + ", for one block of states"},
                     std::move(blocks[block]), width, fields));
    for (const MonitorId row : rows_of(block)) {
      entries.push_back({codes_.of_state[row], leaf(block)});
    }
  }
  const Node which = table_of(builder_.diagrams(), kFirstField, codes_.width, entries);
  return builder_.words().named(builder_.one_of(which, fields[0], results), label.name);
}

}  // namespace shieldsynth
