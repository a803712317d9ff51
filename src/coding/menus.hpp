// The outputs among which a shield takes the nearest, and the corrections that follow from them.
#pragma once

#include <deque>
#include <mutex>

#include "nearest.hpp"
#include "shieldsynth/solve/strategy.hpp"
#include "staying.hpp"

namespace shieldsynth {

/// Some of a move's edges, by their places in the move. Like states, such as the inner points of a
/// grid, thus have the same few picks.
enum Pick : std::uint64_t {};

inline constexpr Pick kEveryEdge{UINT64_MAX};
/// In place of a pick: the design's output is passed.
inline constexpr Pick kPass{0};

class Menus {
 public:
  Menus(const Alphabet& alphabet, std::unique_ptr<Nearest> nearest);

  [[nodiscard]] Nearest& nearest() const { return *nearest_; }
  [[nodiscard]] Staying& staying() { return staying_; }

  /// The edges of `move` whose targets have the least key in the monitor state `row`. Threads may
  /// call this at once.
  Pick best_edges(const Game& game, const Strategy& strategy, MonitorId row, MoveId move);

  /// The correction to the picked edges of one move of `state`. It cares for that move's letters.
  const Correction& correction(const Game& game, StateId state, MoveId move, Pick pick);
  /// The correction to any edge of `state`.
  const Correction& permissive(const Board& board, StateId state) {
    return among(board.menu(state), board, state);
  }
  /// The same, with another menu in place of the state's own.
  const Correction& among(Node menu, const Board& board, StateId state);
  /// The correction that changes nothing.
  const Correction& identity() { return to_offered(kTrue, {}); }

 private:
  const Correction& to_offered(Node offered, PlacesId places);

  Diagrams& diagrams_;
  std::unique_ptr<Nearest> nearest_;
  Staying staying_;
  Diagrams::Operation any_edge_;
  std::mutex wide_picks_mutex_;
  ListInterner<std::uint32_t> wide_picks_;
  ListInterner<std::uint64_t> requests_;
  std::vector<const Correction*> by_request_;
  KeyInterner offers_;
  std::deque<Correction> by_offer_;
};

}  // namespace shieldsynth
