// The forward search over positions, a row of bits at a time. Its sets only grow, so threads may
// add to them in any order and the result is the same.
#pragma once

#include <atomic>

#include "shieldsynth/solve/game.hpp"

namespace shieldsynth {

/// Sets `bits` in a word that other threads may be setting too, and returns those that are new.
inline std::uint64_t claim(std::uint64_t& word, std::uint64_t bits) {
  const std::atomic_ref<std::uint64_t> shared(word);
  if ((bits & ~shared.load(std::memory_order_relaxed)) == 0) return 0;
  return bits & ~shared.fetch_or(bits, std::memory_order_relaxed);
}

/// A growing set of positions that hands out each row's new members.
class Frontier {
 public:
  explicit Frontier(const Game& game)
      : game_(game), all_(game.rows(), game.columns()), fresh_(all_), waiting_(game.rows()) {}

  /// Adds the columns that are set in `columns`, and clears them there.
  void add(MonitorId row, BitRow columns) {
    bool added = false;
    for (std::size_t word = 0; word < columns.size(); ++word) {
      if (columns[word] != 0) added = add_word(row, word, std::exchange(columns[word], 0)) || added;
    }
    if (added) waiting_[row].store(true);
  }
  void add(MonitorId row, StateId column) {
    if (add_word(row, column / 64, 1ULL << (column % 64))) waiting_[row].store(true);
  }

  /// Calls `visit(row, new members, two spare rows of zeros)` on the rows that have new members,
  /// about in order, and tells if any had.
  template <class Visit>
  bool sweep(bool in_parallel, Visit&& visit) {
    std::atomic<bool> visited = false;
    const auto visit_rows = [&](std::size_t begin, std::size_t end) {
      BitMatrix own(3, game_.columns());
      for (auto row = static_cast<std::uint32_t>(begin); row < end; ++row) {
        while (waiting_[row].load(std::memory_order_relaxed) && waiting_[row].exchange(false)) {
          if (row % 64 == 0) game_.context().check();
          visited.store(true, std::memory_order_relaxed);
          for (std::size_t word = 0; word < own[0].size(); ++word) {
            const std::atomic_ref<std::uint64_t> fresh(fresh_[row][word]);
            own[0][word] = fresh.load() == 0 ? 0 : fresh.exchange(0);
          }
          visit(MonitorId{row}, ConstBitRow(own[0]), own[1], own[2]);
        }
      }
    };
    if (in_parallel) {
      game_.context().parallel_for(game_.rows(), game_.columns(), visit_rows);
    } else {
      visit_rows(0, game_.rows());
    }
    return visited;
  }

  BitMatrix release() && { return std::move(all_); }

 private:
  bool add_word(MonitorId row, std::size_t word, std::uint64_t bits) {
    const std::uint64_t added = claim(all_[row][word], bits);
    if (added != 0) std::atomic_ref<std::uint64_t>(fresh_[row][word]).fetch_or(added);
    return added != 0;
  }

  const Game& game_;
  BitMatrix all_;
  BitMatrix fresh_;
  std::vector<std::atomic<bool>> waiting_;
};

/// Marks the choices that `steps` lead to from some positions of one row as asked. Where that is
/// new, calls `answer(choice, true state)`, and after the last for each choice `done(choice)`.
template <class Answer, class Done>
void ask(const Game& game, const DesignSteps& steps, MonitorId row, ConstBitRow columns,
         BitMatrix& asked, Answer&& answer, Done&& done) {
  std::size_t first = 0;
  std::size_t end = columns.size();
  while (first < end && columns[first] == 0) ++first;
  while (first < end && columns[end - 1] == 0) --end;
  for (const ChoiceId id : steps.from[row]) {
    const Choice& choice = steps.choices[id];
    const BitRow known = asked[id];
    const ConstBitRow applies = game.applies[choice.inputs];
    bool answered = false;
    for (std::size_t word = first; word < end; ++word) {
      for (std::uint64_t fresh = claim(known[word], columns[word] & applies[word]); fresh != 0;
           fresh &= fresh - 1) {
        answer(choice, StateId{static_cast<std::uint32_t>(word * 64 + std::countr_zero(fresh))});
        answered = true;
      }
    }
    if (answered) done(choice);
  }
}

}  // namespace shieldsynth
