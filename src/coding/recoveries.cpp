#include "recoveries.hpp"

#include <algorithm>
#include <queue>

namespace shieldsynth {
namespace {

constexpr unsigned kEndless = UINT32_MAX;

/// How much longer the design can keep the shield recovering.
unsigned steps_left(const Strategy& strategy, const Configuration& at) {
  if (at.mode != Mode::recovering) return 0;
  return strategy.steps_left(at.monitor, at.state).value_or(kEndless);
}

struct EdgeAt {
  std::size_t from;
  std::size_t edge;
};

SlowRecovery::Step spelled_out(const Alphabet& alphabet, ShieldWalk& walk, const Nearest& nearest,
                               EdgeAt at) {
  const ShieldWalk::Step step = walk.step(at.from);
  const Letter design = alphabet.witness(alphabet.diagrams().where(step.shape, edge_leaf(at.edge)));
  Letter corrected = design;
  for (std::size_t group = 0; group < nearest.groups().size(); ++group) {
    std::size_t bits_left = nearest.groups()[group].size();
    const std::uint32_t value = leaf_value(alphabet.evaluate((*step.correction)[group], design));
    for (const Variable variable : nearest.groups()[group]) {
      const auto [signal, bit] = alphabet.bit_of(variable);
      corrected[signal] =
          (corrected[signal] & ~(1U << bit)) | (((value >> --bits_left) & 1U) << bit);
    }
  }
  const bool misstep = step.edges[at.edge].misstep;
  return {design, corrected, misstep, misstep || walk[at.from].mode != Mode::following};
}

/// Breadth first, to a misstep that leaves `wanted` steps.
std::vector<EdgeAt> path_to_misstep(ShieldWalk& walk, const Strategy& strategy, unsigned wanted) {
  std::vector<EdgeAt> reached_by(1);
  for (std::size_t from = 0;; ++from) {
    ensure(from < walk.size(), "the slowest recovery can be reached");
    const ShieldWalk::Step step = walk.step(from);
    for (std::size_t edge = 0; edge < step.edges.size(); ++edge) {
      const auto [target, misstep] = step.edges[edge];
      if (target == reached_by.size()) reached_by.push_back({from, edge});
      if (!misstep || steps_left(strategy, walk[target]) != wanted) continue;
      std::vector<EdgeAt> path{{from, edge}};
      while (path.back().from != 0) path.push_back(reached_by[path.back().from]);
      std::ranges::reverse(path);
      return path;
    }
  }
}

}  // namespace

unsigned exact_k(const Game& game, const Strategy& strategy, const Footprint& footprint,
                 Menus& menus) {
  unsigned at_most = 1;
  for (std::uint32_t row = 0; row < game.rows(); ++row) {
    for_each_bit(footprint.recovering[row], [&](std::uint32_t state) {
      at_most = std::max(
          at_most, steps_left(strategy, {MonitorId{row}, StateId{state}, Mode::recovering}) + 1);
    });
  }
  ShieldWalk walk(game, strategy, menus);
  std::priority_queue<std::pair<unsigned, std::size_t>> pending;
  pending.emplace(0, 0);
  unsigned k = 1;
  while (k < at_most && !pending.empty()) {
    const std::size_t from = pending.top().second;
    pending.pop();
    std::size_t found = walk.size();
    walk.step(from);
    // Steps left only fall along plausible steps, so the most are left right after a misstep.
    for (; found < walk.size(); ++found) {
      const unsigned left = steps_left(strategy, walk[found]);
      k = std::max(k, left + 1);
      pending.emplace(left, found);
    }
  }
  return k;
}

SlowRecovery slowest_run(const Game& game, const Strategy& strategy, Menus& menus,
                         std::optional<unsigned> k) {
  ShieldWalk walk(game, strategy, menus);
  std::vector<EdgeAt> path = path_to_misstep(walk, strategy, k ? *k - 1 : kEndless);
  SlowRecovery run;
  HashMap<std::size_t, std::size_t> step_from;
  std::size_t at = walk.step(path.back().from).edges[path.back().edge].target;
  while (walk[at].mode == Mode::recovering) {
    if (const auto [entry, added] = step_from.try_emplace(at, path.size()); !added) {
      run.loop_start = entry->second;
      break;
    }
    // The plausible step that leaves the most, and of those one that closes a loop.
    const ShieldWalk::Step step = walk.step(at);
    const auto worst = std::ranges::max_element(step.edges, {}, [&](const ShieldWalk::Edge& edge) {
      return std::tuple(!edge.misstep, steps_left(strategy, walk[edge.target]),
                        step_from.contains(edge.target));
    });
    path.push_back({at, static_cast<std::size_t>(worst - step.edges.begin())});
    at = worst->target;
  }
  for (const EdgeAt& edge : path) {
    run.steps.push_back(spelled_out(game.alphabet, walk, menus.nearest(), edge));
  }
  return run;
}

}  // namespace shieldsynth
