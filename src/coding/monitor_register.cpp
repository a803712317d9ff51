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
  present_ =
      builder.add_register(Section::monitor, "the states that the design may believe it is in",
                           codes_.width, code_of[only(kInitialState)]);
  const Field from = field_of(restarted(state, game));

  // Apart, the two successors are small: on a map one is the output, and the other ignores it.
  misstep_ = lookup(from, monitor.steps, 1, [](Node x) {
    return x == kIllegal ? kDontCare : x == kWrong ? kTrue : kFalse;
  });
  const WordId if_plausible = lookup(from, monitor.steps, codes_.width, [&](Node x) {
    return is_edge(x) ? leaf(code_of[edge_of(x)]) : kDontCare;
  });
  const WordId if_misstep = lookup(from, monitor.cases, codes_.width, [&](Node number) {
    const MonitorId target = monitor.after_misstep[leaf_value(number)];
    return target == kNoMonitor ? kDontCare : leaf(code_of[target]);
  });
  next_ = builder.select(Section::monitor, misstep_, if_misstep, if_plausible);
  builder.set_next(present_, next_);
}

/// The present state, but the true state alone if no member finds the input legal.
WordId MonitorRegister::restarted(const TrueState& state, const Game& game) const {
  const Monitor& monitor = game.monitor;
  bool ever_lost = false;
  for (std::size_t number = 0; number < monitor.plausible.size(); ++number) {
    ever_lost = ever_lost || monitor.plausible[number].empty();
  }
  if (!ever_lost) return present_;
  const WordId lost = lookup(present(), monitor.cases, 1, [&](Node number) {
    return monitor.plausible[leaf_value(number)].empty() ? kTrue : kFalse;
  });
  const Node own =
      state.table(kFirstField, [&](StateId q) { return leaf(codes_.of_state[game.alone(q)]); });
  return builder_.select(
      Section::monitor, lost,
      builder_.lookup(Section::monitor, own, codes_.width, {state.field(kFirstField)}), present_);
}

WordId MonitorRegister::lookup(const Field& code, const std::vector<Node>& by_row, unsigned width,
                               const std::function<Node(Node)>& change) const {
  const auto make = [&](std::size_t /*block*/, Diagrams& store) -> RowMaker {
    return [&by_row, copy = DiagramCopier(builder_.diagrams(), store, change)](
               MonitorId row) mutable { return copy(by_row[row]); };
  };
  return add(Section::monitor, tabulate({code}, make), width, code);
}

std::span<const MonitorId> MonitorRegister::rows_of(std::size_t block) const {
  const std::size_t begin = codes_.in_order.size() * block / blocks_;
  return std::span(codes_.in_order)
      .subspan(begin, codes_.in_order.size() * (block + 1) / blocks_ - begin);
}

std::vector<Lookup> MonitorRegister::tabulate(const std::vector<Field>& fields,
                                              const BlockMaker& make) const {
  const Context& context = builder_.diagrams().context();
  std::vector<Lookup> lookups(blocks_);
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
              builder_.compile(store, table_of(store, kFirstField, codes_.width, entries), fields);
        }
      });
  return lookups;
}

WordId MonitorRegister::add(Section part, std::vector<Lookup> blocks, unsigned width,
                            const Field& code) const {
  std::vector<WordId> results;
  std::vector<TableEntry> entries;
  for (std::uint32_t block = 0; block < blocks_; ++block) {
    results.push_back(builder_.add(part, std::move(blocks[block]), width));
    if (blocks_ == 1) return results[0];
    for (const MonitorId row : rows_of(block))
      entries.push_back({codes_.of_state[row], leaf(block)});
  }
  Diagrams& diagrams = builder_.diagrams();
  Lookup which =
      builder_.compile(diagrams, table_of(diagrams, kFirstField, codes_.width, entries), {code});
  which.copies = std::move(results);
  return builder_.add(part, std::move(which), width);
}

}  // namespace shieldsynth
