#include "menus.hpp"

#include <algorithm>
#include <array>

namespace shieldsynth {
namespace {

/// Up to this many edges, a pick has a bit for each. Past it, this bit marks the number of a list.
constexpr std::size_t kPickBits = 62;

}  // namespace

Menus::Menus(const Alphabet& alphabet, std::unique_ptr<Nearest> nearest)
    : diagrams_(alphabet.diagrams()),
      nearest_(std::move(nearest)),
      staying_(alphabet, *nearest_),
      any_edge_(diagrams_.new_operation()) {}

Pick Menus::best_edges(const Game& game, const Strategy& strategy, MonitorId row, MoveId move) {
  const auto successors = game.moves.successors[move];
  const Strategy::Keys keys = strategy.keys(row);
  const std::uint32_t best = keys.least(successors);
  if (successors.size() <= kPickBits) {
    std::uint64_t bits = 0;
    for (std::size_t place = 0; place < successors.size(); ++place) {
      bits |= std::uint64_t{keys[successors[place]] == best} << place;
    }
    return Pick{bits};
  }
  std::vector<std::uint32_t> places;
  for (std::uint32_t place = 0; place < successors.size(); ++place) {
    if (keys[successors[place]] == best) places.push_back(place);
  }
  const std::scoped_lock lock(wide_picks_mutex_);
  return Pick{(1ULL << kPickBits) | wide_picks_.intern(places)};
}

const Correction& Menus::correction(const Game& game, StateId state, MoveId move, Pick pick) {
  const Node menu = game.board.menu(state);
  const std::uint32_t nth = move - game.moves.first[state];
  const PlacesId places = staying_.places(game.automaton, state);
  const auto [request, added] =
      requests_.insert(std::array<std::uint64_t, 3>{pair_key(menu, nth), pick, places});
  if (added) {
    const auto edges = game.moves.edges[move];
    std::vector<bool> picked(game.automaton.targets(state).size());
    if (pick != kEveryEdge && edges.size() > kPickBits) {
      for (const auto place : wide_picks_[static_cast<std::uint32_t>(pick)])
        picked[edges[place]] = true;
    } else {
      for (std::size_t place = 0; place < edges.size(); ++place) {
        picked[edges[place]] = pick == kEveryEdge || ((pick >> place) & 1U) != 0;
      }
    }
    const Node letters = diagrams_.where(game.moves.by_letter[state], edge_leaf(nth));
    const Node offered = diagrams_.apply(diagrams_.new_operation(), letters, menu,
                                         [&](Node f, Node x) -> std::optional<Node> {
                                           if (f == kFalse) return kFalse;
                                           if (is_leaf(x))
                                             return is_edge(x) && picked[edge_of(x)] ? f : kFalse;
                                           return std::nullopt;
                                         });
    by_request_.push_back(&to_offered(offered, places));
  }
  return *by_request_[request];
}

const Correction& Menus::among(Node menu, const Board& board, StateId state) {
  return to_offered(
      diagrams_.map_leaves(any_edge_, menu, [](Node x) { return is_edge(x) ? kTrue : kFalse; }),
      staying_.places(board.automaton, state));
}

const Correction& Menus::to_offered(Node offered, PlacesId places) {
  const std::uint32_t id = offers_.intern(offered, places);
  if (id == by_offer_.size()) {
    by_offer_.push_back(staying_.preferring(nearest_->correct(offered), offered, places));
  }
  return by_offer_[id];
}

}  // namespace shieldsynth
