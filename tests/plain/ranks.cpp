#include "plain/ranks.hpp"

#include <algorithm>

namespace shieldsynth::plain {
namespace {

using PositionSet = std::vector<bool>;
using Ranks = std::vector<int>;

int least_rank(const Ranks& ranks, const std::vector<int>& positions) {
  int least = kInfinite;
  for (const int g : positions) least = std::min(least, ranks[g]);
  return least;
}

PositionSet settled_positions(const Game& game) {
  PositionSet settled(game.size());
  for (int g = 0; g < game.size(); ++g) settled[g] = game.is_settled(g);
  return settled;
}

/// The fewest steps within which `goal` can be forced against every plausible design, never
/// leaving `within`.
Ranks steps_to_force(const Game& game, const PositionSet& goal, const PositionSet& within) {
  Ranks ranks(game.size());
  for (int g = 0; g < game.size(); ++g) ranks[g] = goal[g] ? 0 : kInfinite;
  for (int round = 1, added = 1; added > 0; ++round) {
    added = 0;
    for (int g = 0; g < game.size(); ++g) {
      if (!within[g] || ranks[g] != kInfinite) continue;
      bool forced = true;
      game.for_each_move(g, [&](bool misstep, const std::vector<int>& answers) {
        forced &= misstep || least_rank(ranks, answers) < round;
      });
      if (!forced) continue;
      ranks[g] = round;
      ++added;
    }
  }
  return ranks;
}

/// True if every misstep at `g` has an answer with a rank below `bound`.
bool answers_missteps(const Game& game, int g, const Ranks& ranks, int bound) {
  bool answered = true;
  game.for_each_move(g, [&](bool misstep, const std::vector<int>& answers) {
    answered &= !misstep || least_rank(ranks, answers) < bound;
  });
  return answered;
}

bool passes_within(const Game& game, int g, const PositionSet& rest) {
  return std::ranges::all_of(game.passed(g), [&](int to) { return rest[to]; });
}

Ranks always_ranks(const Game& game) {
  PositionSet buechi(game.size(), true);
  PositionSet rest = settled_positions(game);
  while (true) {
    Ranks ranks = steps_to_force(game, rest, buechi);
    bool changed = false;
    for (int g = 0; g < game.size(); ++g) {
      const bool stays = ranks[g] != kInfinite && answers_missteps(game, g, ranks, kInfinite);
      const bool rests = stays && rest[g] && passes_within(game, g, rest);
      changed |= stays != buechi[g] || rests != rest[g];
      buechi[g] = stays;
      rest[g] = rests;
    }
    if (!changed) return ranks;
  }
}

/// The steps to the greatest rest set in which each misstep is made good within `k` steps.
Ranks stabilizing_ranks(const Game& game, int k) {
  PositionSet rest = settled_positions(game);
  while (true) {
    Ranks ranks = steps_to_force(game, rest, PositionSet(game.size(), true));
    bool changed = false;
    for (int g = 0; g < game.size(); ++g) {
      if (!rest[g] || (answers_missteps(game, g, ranks, k) && passes_within(game, g, rest))) {
        continue;
      }
      rest[g] = false;
      changed = true;
    }
    if (!changed) return ranks;
  }
}

}  // namespace

std::vector<Key> admissible_keys(const Game& game) {
  const Ranks always = always_ranks(game);
  const Ranks once = steps_to_force(game, settled_positions(game), PositionSet(game.size(), true));
  std::vector<Key> keys(game.size());
  for (int g = 0; g < game.size(); ++g) {
    keys[g] = always[g] != kInfinite ? Key{1, always[g]}
              : once[g] != kInfinite ? Key{2, once[g]}
                                     : Key{3, kInfinite};
    keys[g].helped = keys[g].steps == 0 ? 0 : kInfinite;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (int g = 0; g < game.size(); ++g) {
      game.for_each_move(g, [&](bool misstep, const std::vector<int>& answers) {
        const int chosen = std::ranges::min(answers, {}, [&](int to) { return keys[to]; });
        const int after = keys[chosen].helped;
        if (misstep || after == kInfinite || after + 1 >= keys[g].helped) return;
        keys[g].helped = after + 1;
        changed = true;
      });
    }
  }
  return keys;
}

std::optional<std::vector<Key>> stabilizing_keys(const Game& game) {
  const auto starts_at_rest = [&](const Ranks& ranks) {
    return std::count(ranks.begin(), ranks.begin() + game.roots(), 0) == game.roots();
  };
  if (!starts_at_rest(stabilizing_ranks(game, kInfinite))) return std::nullopt;
  for (int k = 1;; ++k) {
    const Ranks ranks = stabilizing_ranks(game, k);
    if (!starts_at_rest(ranks)) continue;
    std::vector<Key> keys;
    for (const int rank : ranks) keys.push_back({1, rank, 0});
    return keys;
  }
}

}  // namespace shieldsynth::plain
