// The register that holds the monitor's state, and its logic.
#pragma once

#include "shieldsynth/solve/footprint.hpp"
#include "true_state.hpp"

namespace shieldsynth {

/// Codes go to the monitor states in the footprint alone. A set of one state has that state's own
/// code where there is room, and larger sets lie next to those that they resemble.
class MonitorRegister {
 public:
  MonitorRegister(CircuitBuilder& builder, TrueState& state, const StateLayout& layout,
                  const Game& game, const Footprint& footprint);

  [[nodiscard]] Field present() const { return field_of(present_); }
  [[nodiscard]] Field next() const { return field_of(next_); }
  [[nodiscard]] WordId misstep() const { return misstep_; }

  /// The table with `value_of(monitor state)` at each one's code.
  template <class ValueOf>
  Node table(ValueOf&& value_of) const {
    std::vector<TableEntry> entries;
    for (const MonitorId row : in_code_order_) entries.push_back({codes_[row], value_of(row)});
    return table_of(diagrams_, kFirstField, width_, entries);
  }

 private:
  [[nodiscard]] Field field_of(WordId word) const {
    return {kFirstField, CircuitBuilder::bits_of(word, width_)};
  }
  void assign_codes(const StateLayout& layout, const Game& game, const Footprint& footprint);
  WordId restarted(CircuitBuilder& builder, TrueState& state, const Game& game);

  Diagrams& diagrams_;
  std::vector<MonitorId> in_code_order_;
  std::vector<std::uint32_t> codes_;
  unsigned width_ = 0;
  WordId present_{};
  WordId next_{};
  WordId misstep_{};
};

}  // namespace shieldsynth
