// The forward search over positions, a row of bits at a time.
#pragma once

#include "shieldsynth/solve/game.hpp"

namespace shieldsynth {

/// A growing set of positions that hands out each row's new members.
class Frontier {
 public:
  explicit Frontier(const Game& game)
      : all_(game.rows(), game.columns()), fresh_(all_), waiting_(game.rows()) {}

  void add(MonitorId row, StateId column) {
    if (test_bit(all_[row], column)) return;
    set_bit(all_[row], column);
    set_bit(fresh_[row], column);
    waiting_[row] = 1;
  }

  /// Calls `visit(row, new members)` on the rows that have some, in order, and tells if any had.
  template <class Visit>
  bool sweep(const Context& context, Visit&& visit) {
    std::size_t visited = 0;
    std::vector<std::uint64_t> taken;
    for (std::uint32_t row = 0; row < waiting_.size(); ++row) {
      while (waiting_[row] != 0) {
        if (visited++ % 64 == 0) context.check();
        waiting_[row] = 0;
        taken.assign(fresh_[row].begin(), fresh_[row].end());
        std::ranges::fill(fresh_[row], 0);
        visit(MonitorId{row}, ConstBitRow(taken));
      }
    }
    return visited > 0;
  }

  BitMatrix release() && { return std::move(all_); }

 private:
  BitMatrix all_;
  BitMatrix fresh_;
  std::vector<std::uint8_t> waiting_;
};

/// Marks the choices that `steps` lead to from some positions of one row as asked, and calls
/// `visit(choice, true state)` where that is new.
template <class Visit>
void ask(const Game& game, const DesignSteps& steps, MonitorId row, ConstBitRow columns,
         BitMatrix& asked, Visit&& visit) {
  for (const ChoiceId id : steps.from[row]) {
    const BitRow known = asked[id];
    std::uint64_t unknown = 0;
    for (std::size_t word = 0; word < columns.size(); ++word)
      unknown |= columns[word] & ~known[word];
    if (unknown == 0) continue;
    const Choice& choice = steps.choices[id];
    const ConstBitRow applies = game.applies[choice.inputs];
    for (std::size_t word = 0; word < columns.size(); ++word) {
      std::uint64_t fresh = columns[word] & ~known[word] & applies[word];
      known[word] |= fresh;
      for (; fresh != 0; fresh &= fresh - 1) {
        visit(choice, StateId{static_cast<std::uint32_t>(word * 64 + std::countr_zero(fresh))});
      }
    }
  }
}

}  // namespace shieldsynth
