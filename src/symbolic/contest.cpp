#include "contest.hpp"

#include <algorithm>
#include <functional>

#include "backward.hpp"
#include "player.hpp"
#include "region_words.hpp"

namespace shieldsynth {
namespace symbolic {

bool settle(const ir::Module& module, const Contest& contest, Aim aim, Account& account,
            const Context& context, const std::function<void(Arena&, Backward&, bool)>& finish) {
  constexpr std::uint64_t kStepsPerGate = 8;
  const auto spend = [&](std::uint64_t steps) { account.steps -= std::min(account.steps, steps); };
  Groups groups;
  auto outcome = Backward::Outcome::needs_new_groups;
  while (outcome == Backward::Outcome::needs_new_groups) {
    if (account.steps == 0) throw bdd::TooLarge("the effort allowed is spent");
    account.rounds = 0;
    account.suspects = contest.breaches;
    const Layout layout(module, contest, groups, aim, context);
    spend(module.words.size() + kStepsPerGate * layout.lowered.netlist.gates.size());
    bdd::run(layout.variables.size(), context, [&](bdd::Session& session) {
      session.allow(account.steps);
      try {
        Arena arena(layout, contest, session, account);
        Backward backward(arena, contest, groups, account, aim == Aim::play);
        outcome = backward.run(context);
        if (outcome == Backward::Outcome::won && !backward.meets_goals(contest))
          outcome = Backward::Outcome::lost;
        if (outcome != Backward::Outcome::needs_new_groups) {
          finish(arena, backward, outcome == Backward::Outcome::won);
        }
      } catch (const bdd::TooLarge&) {
        spend(session.effort());
        throw;
      }
      spend(session.effort());
    });
  }
  return outcome == Backward::Outcome::won;
}

bool is_won(const ir::Module& module, const Contest& contest, Account& account,
            const Context& context) {
  return settle(module, contest, Aim::verdict, account, context, [](Arena&, Backward&, bool) {});
}

std::optional<WinningRegion> region_of(ir::Builder& builder, const Contest& contest,
                                       Account& account, const Context& context) {
  std::optional<WinningRegion> region;
  settle(builder.module(), contest, Aim::region, account, context,
         [&](Arena& arena, Backward& backward, bool won) {
           if (won) region = words_of_region(builder, arena, backward);
         });
  return region;
}

std::optional<SymbolicPlay> play_of(const ir::Module& module, const Contest& contest,
                                    std::size_t most_moves, Account& account,
                                    const Context& context) {
  std::optional<SymbolicPlay> play;
  settle(module, contest, Aim::play, account, context,
         [&](Arena& arena, Backward& backward, bool won) {
           if (!won) play = play_out(module, contest, arena, backward.layers(), most_moves);
         });
  return play;
}

}  // namespace symbolic

TraceSearch shortest_trace(const ir::Module& module, ir::Id bad,
                           const std::vector<ir::Id>& excluded, std::uint64_t effort,
                           const Context& context) {
  symbolic::Account account{effort};
  try {
    const auto play = play_of(module, {{bad}, excluded}, SIZE_MAX, account, context);
    if (!play) return {TraceSearch::Outcome::impossible};
    TraceSearch search{TraceSearch::Outcome::found};
    for (const auto& [values, steps] : play->moves) {
      search.trace.insert(search.trace.end(), steps, values);
    }
    return search;
  } catch (const bdd::TooLarge&) {
    return {};
  }
}

}  // namespace shieldsynth
