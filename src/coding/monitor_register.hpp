// The register that holds the monitor's state, and tables with a row for each of its values.
#pragma once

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
  [[nodiscard]] WordId misstep() const { return misstep_; }

  [[nodiscard]] std::size_t blocks() const { return blocks_; }
  /// `fields` starts with the monitor's.
  [[nodiscard]] std::vector<Lookup> tabulate(const std::vector<Field>& fields,
                                             const BlockMaker& make) const;
  /// Adds the blocks to the circuit, and returns the result of the one that holds `code`.
  WordId add(Section part, std::vector<Lookup> blocks, unsigned width, const Field& code) const;

 private:
  static constexpr std::size_t kMostBlocks = 16;

  [[nodiscard]] Field field_of(WordId word) const {
    return {kFirstField, CircuitBuilder::bits_of(word, codes_.width)};
  }
  [[nodiscard]] std::span<const MonitorId> rows_of(std::size_t block) const;
  WordId lookup(const Field& code, const std::vector<Node>& by_row, unsigned width,
                const std::function<Node(Node)>& change) const;
  [[nodiscard]] WordId restarted(const TrueState& state, const Game& game) const;

  CircuitBuilder& builder_;
  MonitorCodes codes_;
  std::size_t blocks_;
  WordId present_{};
  WordId next_{};
  WordId misstep_{};
};

}  // namespace shieldsynth
