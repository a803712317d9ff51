// The registers that hold the true state.
#pragma once

#include <optional>
#include <string>

#include "circuit_builder.hpp"
#include "narrowing.hpp"
#include "shieldsynth/observe/rule_automata.hpp"
#include "state_codes.hpp"

namespace shieldsynth {

/// The true state as the states of some automata that run side by side, a register each.
struct StateLayout {
  struct Component {
    ir::Register held;  ///< Its name and comments.
    Automaton automaton;
    StateCodes codes;
  };
  /// A value that the registers can have together, the first component's bits highest.
  struct Point {
    std::uint64_t code;
    StateId state;
  };

  std::vector<Component> components;
  std::vector<Point> points;  ///< In order of code. Several may stand for one state.
  unsigned width = 0;
};

/// One register for all of `minimal`.
StateLayout single_register(const Alphabet& alphabet, const Automaton& minimal);

/// A register for each of the rules and assumptions behind `minimal` that is needed to tell its
/// state, so that the logic adds up and does not multiply; but one for all if that is far from
/// minimal. `memory` is what the goals remember, where `minimal` tells that too.
StateLayout layout_of(const Alphabet& alphabet, const Automaton& minimal,
                      const std::vector<const CompiledRule*>& rules,
                      const std::vector<CompiledRule>& assumptions, const Automaton& memory = {});

/// The layout of a board, from that of its minimal automaton: one more register if it is split.
StateLayout split_layout(const Alphabet& alphabet, StateLayout layout, const SplitBoard& board);

/// A layout's registers in a circuit. Both must outlive this.
class TrueState {
 public:
  TrueState(CircuitBuilder& builder, const StateLayout& layout);

  [[nodiscard]] Field field(FieldPlace place) const { return {place, all_, layout_.width}; }

  /// The table with `value_of(state)` at each of that state's codes.
  template <class ValueOf>
  Node table(Diagrams& store, FieldPlace place, ValueOf&& value_of) const {
    const auto entries = std::make_unique_for_overwrite<TableEntry[]>(layout_.points.size());
    std::size_t count = 0;
    for (const auto& [code, state] : layout_.points) {
      entries[count] = {code, value_of(state)};
      count += entries[count].value != kDontCare ? 1 : 0;
    }
    return table_of(store, place, layout_.width, {entries.get(), count});
  }
  template <class ValueOf>
  Node table(FieldPlace place, ValueOf&& value_of) const {
    return table(builder_.diagrams(), place, value_of);
  }

  /// Moves the registers by the inputs and these outputs, which must never be wrong.
  void follow(const Outputs& corrected);

 private:
  CircuitBuilder& builder_;
  const StateLayout& layout_;
  std::vector<ir::Id> registers_;
  ir::Id all_{};
};

}  // namespace shieldsynth
