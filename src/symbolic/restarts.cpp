#include "shieldsynth/symbolic/restarts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "backward.hpp"
#include "region_words.hpp"
#include "rulebook.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {
namespace symbolic {
namespace {

constexpr std::size_t kMostRanks = 1U << 17U;

/// Works in the session of the solved game of all rules.
class RestartFinder {
 public:
  RestartFinder(Arena& arena, ir::Builder& builder, const std::vector<ir::Id>& unsafe,
                const std::vector<Lapse>& lapses)
      : arena_(arena),
        layout_(arena.layout),
        builder_(builder),
        inputs_(bdd::set_of(layout_.environment_bits)),
        outputs_(bdd::set_of(layout_.shield_bits)) {
    for (const ir::Id breach : unsafe) safe_ -= arena.function_of(breach);
    for (const Layout::Register& held : layout_.registers) {
      const auto lapse = std::ranges::find(lapses, held.word, &Lapse::present);
      for (unsigned bit = 0; bit < held.bits.size(); ++bit) {
        if (lapse == lapses.end()) {
          kept_.push_back(held.bits[bit]);
        } else {
          lapsed_ &= bdd::variable(held.bits[bit], lapse->value.bit(bit));
        }
      }
    }
  }

  void find(const Bdd& winning, bool with_starts, RestartSolution& solution) {
    const Bdd answerable = arena_.answerable(arena_.steps_into(winning));
    const Bdd best = soonest(cofactor(answerable & arena_.legal(), lapsed_));
    const Bdd starts = with_starts ? possible_starts() : Bdd(true);
    arena_.session.stop_sifting();
    const Bdd in_range = Arena::in_range(layout_.registers_in(answerable));
    solution.answerable = builder_.both(
        builder_.invert(solution.illegal),
        word_of(simplified(answerable, in_range), "whether some output keeps all the rules"));
    solution.soonest = word_of(best, "whether no output brings a restart nearer than this one");
    solution.may_start = word_of(starts, "whether a restart may find the registers so");
  }

 private:
  ir::Id word_of(const Bdd& f, const char* about) { return table_of(builder_, layout_, f, about); }

  void count_round() {
    if (++rounds_ < kMostRanks) return;
    throw bdd::TooLarge(fmt::format("the way to a restart is not settled after {} steps", rounds_));
  }

  /// Takes the states of each rank in turn. A present state and input is `settled` by the first
  /// rank that it has a step into.
  Bdd soonest(const Bdd& succeeds) {
    const Bdd has_input = exists(arena_.legal(), inputs_);
    const Bdd may_send = cofactor(safe_, lapsed_);
    Bdd best(false);
    Bdd settled(false);
    for (const bool is_helped : {false, true}) {
      Bdd steps(false);
      for (Bdd ranked(false);; count_round()) {
        const Bdd good = succeeds | exists_both(safe_, steps, outputs_);
        const Bdd more = is_helped ? exists_both(arena_.legal(), good, inputs_)
                                   : has_input & arena_.for_each_legal(good);
        if (more == ranked) break;
        ranked = more;
        steps = arena_.steps_into(ranked);
        const Bdd from_lapse = cofactor(steps, lapsed_);
        best |= from_lapse - settled;
        settled |= exists_both(may_send, from_lapse, outputs_);
      }
    }
    return simplified(best | !settled, may_send);
  }

  /// What is kept can be anything that steps lead to which keep the fallback rules.
  Bdd possible_starts() {
    const BitVector next = arena_.next_of(kept_);
    std::vector<Bdd> conjuncts{safe_};
    bdd::Substitution unprimed;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const bdd::Variable prime = Layout::prime_of(kept_[i]);
      conjuncts.push_back(bdd::variable(prime, false) ^ next[i]);
      unprimed.set(prime, bdd::variable(kept_[i]));
    }
    const Bdd moves = exists(bdd::all(std::move(conjuncts)), inputs_ & outputs_);
    const Bdd present = bdd::set_of(kept_);
    Bdd reached = bdd::cube(kept_, layout_.initial);
    for (Bdd before(false); reached != before; count_round()) {
      before = reached;
      reached |= unprimed(exists_both(reached, moves, present));
    }
    return (reached & lapsed_) | bdd::cube(layout_.state_bits, layout_.initial);
  }

  Arena& arena_;
  const Layout& layout_;
  ir::Builder& builder_;
  Bdd inputs_;
  Bdd outputs_;
  Bdd safe_{true};    ///< The steps that are not wrong for the fallback rules.
  Bdd lapsed_{true};  ///< A cube.
  std::vector<bdd::Variable> kept_;
  std::size_t rounds_ = 0;
};

}  // namespace
}  // namespace symbolic

std::optional<RestartSolution> solve_restarts(const Specification& specification,
                                              const Observers& observers, bool with_starts,
                                              const Context& context) {
  using namespace symbolic;
  Rulebook book(specification, observers, context);
  const std::optional<GameSolution> game = solve_book(book);
  if (!game) return std::nullopt;
  RestartSolution solution{.fallback_rules = game->fallback_rules,
                           .lapses = lapses_of(observers, game->fallback_rules),
                           .illegal = book.illegal};
  // From a restart, keeping all rules may lead to where the fallback rules could not take over. So
  // the game is played again, and that loses too.
  const ir::Id leaves = book.fails_next(game->fallback);
  solution.stays_safe = book.builder.invert(leaves);
  std::vector<ir::Id> unsafe = book.game(solution.fallback_rules, false).breaches;
  unsafe.push_back(leaves);
  Contest contest = book.whole_game();
  contest.breaches.insert(contest.breaches.end(), {leaves, book.fails_next(game->region)});
  WinningRegion whole;
  book.blaming([&] {
    settle(book.builder.module(), contest, Aim::region, book.account, context,
           [&](Arena& arena, Backward& backward, bool /*won*/) {
             RestartFinder(arena, book.builder, unsafe, solution.lapses)
                 .find(backward.winning(), with_starts, solution);
             whole = words_of_region(book.builder, arena, backward);
           });
  });
  solution.stays_whole =
      book.builder.both(solution.stays_safe, book.builder.invert(book.fails_next(whole)));
  solution.serving = whole.serving;
  solution.module = std::move(book.builder).finish();
  return solution;
}

RestartSigns restart_signs(ir::Builder& builder, const Specification& specification,
                           const Observers& observers, const RestartSolution& solution) {
  const auto is_stuck_at = [&](const std::vector<Lapse>& values) {
    ir::Copier copy(builder.module(), builder);
    copy.keep_names(false);
    for (const auto& [present, value] : values)
      copy.bind(present, builder.constant(value, builder.width(present)));
    return builder.invert(copy(solution.answerable));
  };
  // A shield that is whole has an answer to each legal input, but for where a vehicle is at first.
  ir::Id trouble = solution.illegal;
  if (std::ranges::any_of(specification.signals,
                          [](const Signal& one) { return one.at.has_value(); })) {
    std::vector<Lapse> initial;
    for (const ir::Register& held : observers.module.registers)
      initial.push_back({held.present, held.initial});
    const ir::Id first = builder.add_register({.name = "switched_on", .initial = 1}, 1);
    builder.set_next(first, builder.truth(false));
    trouble = builder.select(first, is_stuck_at(initial), trouble);
  }
  const ir::Id failed = builder.add_register(
      {.name = "restart_failed", .holds = "the last step kept the fallback rules alone"}, 1);
  return {failed, builder.both(builder.invert(failed), trouble), is_stuck_at(solution.lapses)};
}

}  // namespace shieldsynth
