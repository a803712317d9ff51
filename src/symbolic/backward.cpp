#include "backward.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "countdown.hpp"
#include "goals.hpp"
#include "stepper.hpp"

namespace shieldsynth::symbolic {
namespace {

constexpr std::size_t kMostRounds = 1U << 21U;
constexpr std::size_t kFirstCutRound = 4;
constexpr std::size_t kFirstLeapRound = 8;
constexpr std::size_t kRoundsBeforeLeap = 3;
/// A counter is walked to its end unless its top is this many times the rounds so far.
constexpr std::size_t kWorthALeap = 4;

}  // namespace

Backward::Backward(Arena& arena, const Contest& contest, Groups& groups, Account& account,
                   bool keeps_layers)
    : arena_(arena),
      groups_(groups),
      account_(account),
      keeps_layers_(keeps_layers),
      everywhere_(contest.everywhere),
      may_start_lost_(contest.may_start_lost) {
  if (contest.needs_legal_input) {
    winning_ = exists(arena.legal(), bdd::set_of(arena.layout.environment_bits));
  }
}

bool Backward::is_lost() const {
  return may_start_lost_ ? winning_.is_false() : !winning_.at(arena_.layout.initial);
}

void Backward::shrink_to(const Bdd& winning, std::optional<Bdd> escapes) {
  winning_ = winning;
  if (keeps_layers_) layers_.push_back({winning, std::move(escapes)});
}

bool Backward::has_counter_beyond(std::size_t top) const {
  return std::ranges::any_of(arena_.layout.registers_in(winning_),
                             [&](const Layout::Register* held) { return held->top > top; });
}

bool Backward::meets_goals(const Contest& contest) {
  if (contest.goals.empty()) return true;
  GoalRegion region = solve_goals(arena_, contest, winning_, account_);
  winning_ = std::move(region.winning);
  serving_ = std::move(region.serving);
  return !is_lost();
}

bool Backward::cut_to_invariant(std::uint64_t steps) {
  if (is_cut_ || everywhere_ || !arena_.layout.has_primes) return false;
  is_cut_ = arena_.session.within(steps, [&] {
    if (!forward_) forward_.emplace(arena_);
    const Bdd invariant = forward_->invariant(winning_ & arena_.steps_into(winning_));
    earlier_ &= invariant;
    // A step that leaves the invariant has lost already, so no play comes to this layer.
    shrink_to(winning_ & invariant);
  });
  return is_cut_;
}

bool Backward::finds_new_groups(std::size_t round) {
  Groups found = groups_;
  arena_.session.within(kSideEffort + arena_.session.effort() / 4, [&] {
    found = walking_counters(arena_.layout, winning_, earlier_ - winning_, groups_,
                             kWorthALeap * kFirstLeapRound);
  });
  // Where n deadlines compete, the search ends by itself after about n rounds.
  const auto is_early = [&](const auto& group) {
    return round < 2 * group.size() && std::ranges::count(groups_, group) == 0;
  };
  if (std::ranges::any_of(found, is_early)) return false;
  const bool reorders = std::ranges::any_of(found, [&](const auto& group) {
    return group.size() > 1 && std::ranges::count(groups_, group) == 0;
  });
  groups_ = std::move(found);
  return reorders;
}

bool Backward::leaps() {
  constexpr std::uint64_t kLeapEffort = 16 * kSideEffort;
  const Bdd before = winning_;
  for (const std::vector<ir::Id>& group : groups_) {
    arena_.session.within(kLeapEffort + arena_.session.effort() / 4, [&] {
      if (const auto found = leap(arena_, winning_, earlier_ - before, group)) {
        shrink_to(winning_ - found->lost, found->escapes);
      }
    });
  }
  return winning_ != before;
}

Backward::Outcome Backward::run(const Context& context) {
  std::size_t leap_round = kFirstLeapRound;
  std::size_t pause = kRoundsBeforeLeap;
  Stepper step_back(arena_);
  for (std::size_t round = 1; !is_lost(); ++round) {
    context.check(round);
    const Bdd fewer = winning_ & step_back(winning_);
    if (fewer == winning_) return Outcome::won;
    shrink_to(fewer);
    account_.rounds = round;
    if (is_lost()) break;
    if (round == kMostRounds) {
      throw bdd::TooLarge(fmt::format("the game is not settled after {} rounds", round));
    }
    if (std::has_single_bit(round)) {
      account_.suspects.clear();
      for (const auto* held : arena_.layout.registers_in(winning_)) {
        account_.suspects.push_back(held->word);
      }
      constexpr std::size_t kLongSearch = 256;
      if (round >= kLongSearch ||
          (round >= kFirstCutRound && has_counter_beyond(kWorthALeap * round))) {
        cut_to_invariant(kSideEffort + arena_.session.effort() / 2);
      }
    }
    if (round == leap_round && has_counter_beyond(kWorthALeap * kFirstLeapRound)) {
      if (finds_new_groups(round)) return Outcome::needs_new_groups;
      pause = leaps() ? kRoundsBeforeLeap : 2 * pause;
    }
    if (round == leap_round) leap_round += pause;
    if (round + kRoundsBeforeLeap == leap_round) earlier_ = winning_;
  }
  return Outcome::lost;
}

}  // namespace shieldsynth::symbolic
