// The register that holds the monitor's state, and tables with a row for each of its values.
#pragma once

#include <functional>

#include "monitor_codes.hpp"

namespace shieldsynth {

/// A large table is cut into blocks of rows, each a look-up built in a store of its own. The blocks
/// depend on the game alone; they run side by side, and their stores stay small enough for a cache.
class MonitorRegister {
 public:
  /// From a monitor state to its row of a table, in the block's store.
  using RowMaker = std::function<Node(MonitorId)>;
  /// Called once for each block, on any thread. It may read the alphabet's store but not add to it.
  using BlockMaker = std::function<RowMaker(std::size_t block, Diagrams& store)>;

  MonitorRegister(CircuitBuilder& builder, const TrueState& state, const Game& game,
                  MonitorCodes codes, std::size_t positions_per_block);

  [[nodiscard]] Field present() const { return field_of(present_); }
  [[nodiscard]] Field next() const { return field_of(next_); }
  [[nodiscard]] ir::Id misstep() const { return misstep_; }

  [[nodiscard]] std::size_t blocks() const { return blocks_; }
  [[nodiscard]] std::vector<ir::TableOfDiagram> tabulate(const BlockMaker& make) const;
  /// Adds the blocks to the circuit. `fields` starts with the monitor's, and the result is that of
  /// the block that holds it.
  [[nodiscard]] ir::Id add(const Label& label, std::vector<ir::TableOfDiagram> blocks,
                           unsigned width, const std::vector<Field>& fields) const;

 private:
  static constexpr std::size_t kMostBlocks = 16;

  [[nodiscard]] Field field_of(ir::Id word) const { return {kFirstField, word, codes_.width}; }
  [[nodiscard]] std::span<const MonitorId> rows_of(std::size_t block) const;
  [[nodiscard]] ir::Id lookup(const Label& label, const Field& code,
                              const std::vector<Node>& by_row, unsigned width,
                              const std::function<Node(Node)>& change) const;
  [[nodiscard]] ir::Id restarted(const TrueState& state, const Game& game) const;

  CircuitBuilder& builder_;
  MonitorCodes codes_;
  std::size_t blocks_;
  ir::Id present_{};
  ir::Id next_{};
  ir::Id misstep_{};
};

}  // namespace shieldsynth
