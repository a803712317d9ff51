#include "rank_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "shieldsynth/base/graph.hpp"

namespace shieldsynth {
namespace {

/// The rows that one row's plausible steps lead to.
struct Targets {
  std::span<const ChoiceId> choices;
  const DesignSteps& steps;
  [[nodiscard]] std::size_t size() const { return choices.size(); }
  MonitorId operator[](std::size_t i) const { return steps.choices[choices[i]].target; }
};

}  // namespace

RankSolver::RankSolver(const Game& game) : game_(game) {
  const auto targets = [&](std::size_t row) {
    return Targets{game.plausible.from[row], game.plausible};
  };
  Components components = strong_components(game.rows(), targets);
  const auto& component = components.component;
  const auto members = Lists<MonitorId>::grouped(components.count, [&](const auto& put) {
    for (std::uint32_t row = 0; row < game.rows(); ++row) put(component[row], MonitorId{row});
  });
  game.context().check();

  std::vector<std::uint32_t> depth(components.count);
  std::vector<std::pair<MonitorId, MonitorId>> inner_steps;
  std::vector<MonitorId> last_source(game.rows(), kNoMonitor);
  for (std::uint32_t number = 0; number < components.count; ++number) {
    for (const MonitorId row : members[number]) {
      for (std::size_t i = 0; i < targets(row).size(); ++i) {
        const MonitorId target = targets(row)[i];
        if (component[target] != number) {
          depth[number] = std::max(depth[number], depth[component[target]] + 1);
        } else if (std::exchange(last_source[target], row) != row) {
          inner_steps.emplace_back(row, target);
        }
      }
    }
  }
  layers_ = Lists<MonitorId>::grouped(std::ranges::max(depth) + 1, [&](const auto& put) {
    for (std::uint32_t row = 0; row < game.rows(); ++row)
      put(depth[component[row]], MonitorId{row});
  });
  cycle_sources_ = Lists<MonitorId>::grouped(game.rows(), [&](const auto& put) {
    for (const auto& [source, target] : inner_steps) put(target, source);
  });
  post_order_ = std::move(components.post_order);

  game.context().reserve((game.plausible.choices.size() + 2 * game.rows()) * game.columns() *
                         sizeof(Rank));
  best_ = Ranks(game.plausible.choices.size(), game.columns());
}

/// Lowers the `open` ranks, which start at `kNever`, to one more than the fold over their choices.
template <class Answer>
void RankSolver::solve(Ranks& ranks, const BitMatrix& open, Fold fold, Rank most,
                       const Answer& answer) {
  const DesignSteps& steps = game_.plausible;
  const Context& context = game_.context();
  const auto answer_choices_into = [&](MonitorId row) {
    for (const ChoiceId id : steps.into[row]) {
      const std::span<Rank> best = best_[id];
      const auto move_of = game_.classes[steps.choices[id].inputs];
      // A choice that does not come up in a column must not sway that column's fold.
      std::ranges::fill(best, fold == Fold::greatest ? Rank{0} : kNever);
      for_each_bit(steps.asked[id], [&](std::uint32_t state) {
        best[state] = answer(row, game_.moves.successors[move_of[state]]);
      });
    }
  };
  const auto lower_row = [&](MonitorId row, std::span<Rank> folded) {
    if (!any_bit(open[row])) return false;
    fold_rows(fold, best_, steps.from[row], folded);
    const std::span<Rank> cells = ranks[row];
    bool lowered = false;
    for_each_bit(open[row], [&](std::uint32_t state) {
      if (folded[state] >= most || folded[state] + 1 >= cells[state]) return;
      if (folded[state] >= kMaxRank) {
        context.refuse(fmt::format("a recovery passed the limit of {} steps", kMaxRank));
      }
      cells[state] = static_cast<Rank>(folded[state] + 1);
      lowered = true;
    });
    return lowered;
  };

  const std::size_t row_cost = game_.columns() * (1 + steps.from.total() / game_.rows() / 32);
  const auto answer_all = [&](const std::vector<MonitorId>& rows) {
    context.parallel_for(rows.size(), 4 * game_.columns(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) answer_choices_into(rows[i]);
    });
  };
  std::vector<std::uint8_t> lowered;
  std::vector<bool> queued(game_.rows());
  for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
    std::vector<MonitorId> stale(layers_[layer].begin(), layers_[layer].end());
    std::vector<MonitorId> changed;
    std::ranges::copy_if(stale, std::back_inserter(changed),
                         [&](MonitorId row) { return !cycle_sources_[row].empty(); });
    answer_all(changed);
    while (!stale.empty()) {
      lowered.assign(stale.size(), 0);
      context.parallel_for(stale.size(), row_cost, [&](std::size_t begin, std::size_t end) {
        std::vector<Rank> folded(game_.columns());
        for (std::size_t i = begin; i < end; ++i) {
          const bool did = lower_row(stale[i], folded);
          // No row of this layer reads the choices into a row that is on no cycle.
          if (cycle_sources_[stale[i]].empty()) answer_choices_into(stale[i]);
          lowered[i] = did && !cycle_sources_[stale[i]].empty() ? 1 : 0;
        }
      });
      changed.clear();
      for (std::size_t i = 0; i < stale.size(); ++i) {
        queued[stale[i]] = false;
        if (lowered[i] != 0) changed.push_back(stale[i]);
      }
      answer_all(changed);
      stale.clear();
      for (const MonitorId row : changed) {
        for (const MonitorId source : cycle_sources_[row]) {
          if (!queued[source]) stale.push_back(source);
          queued[source] = true;
        }
      }
    }
  }
}

Ranks RankSolver::forced(const BitMatrix& goal, const BitMatrix& within, Rank most) {
  Ranks ranks(game_.rows(), game_.columns(), kNever);
  BitMatrix open = within;
  for (std::size_t row = 0; row < game_.rows(); ++row) {
    for_each_bit(goal[row], [&](std::uint32_t state) {
      ranks[row][state] = 0;
      clear_bit(open[row], state);
    });
  }
  if (most == 0) return ranks;
  solve(ranks, open, Fold::greatest, most, [&](MonitorId row, std::span<const StateId> answers) {
    const Rank* cells = ranks[row].data();
    Rank best = kNever;
    for (const StateId next : answers) best = std::min(best, cells[next]);
    return best;
  });
  return ranks;
}

Ranks RankSolver::helped(const Ranks& forced) {
  Ranks ranks(game_.rows(), game_.columns(), kNever);
  BitMatrix open = game_.reached;
  game_.context().parallel_for(game_.rows(), game_.columns(),
                               [&](std::size_t begin, std::size_t end) {
                                 for (std::size_t row = begin; row < end; ++row) {
                                   for_each_bit(open[row], [&](std::uint32_t state) {
                                     if (forced[row][state] % kSecondTier != 0) return;
                                     ranks[row][state] = 0;
                                     clear_bit(open[row], state);
                                   });
                                 }
                               });
  solve(ranks, open, Fold::least, kNever, [&](MonitorId row, std::span<const StateId> answers) {
    return static_cast<Rank>(Strategy::Keys{forced[row].data(), ranks[row].data()}.least(answers));
  });
  return ranks;
}

}  // namespace shieldsynth
