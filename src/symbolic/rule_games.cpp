#include "shieldsynth/symbolic/rule_games.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "rulebook.hpp"
#include "shieldsynth/bdd/bdd.hpp"

namespace shieldsynth {
namespace symbolic {
namespace {

/// As few of `rules` as still have a property, which all of them have and more rules never lose.
/// Later ones are dropped first, and by halves, so k of n take about k log n questions.
RuleIndices fewest(RuleIndices rules, const std::function<bool(const RuleIndices&)>& suffice) {
  std::vector<RuleIndices> pending{rules};
  while (!pending.empty()) {
    const RuleIndices dropped = std::move(pending.back());
    pending.pop_back();
    RuleIndices rest = rules;
    std::erase_if(rest,
                  [&](std::size_t rule) { return std::ranges::binary_search(dropped, rule); });
    if (suffice(rest)) {
      rules = std::move(rest);
    } else if (dropped.size() > 1) {
      const auto middle = dropped.begin() + static_cast<std::ptrdiff_t>(dropped.size() / 2);
      pending.emplace_back(dropped.begin(), middle);
      pending.emplace_back(middle, dropped.end());
    }
  }
  return rules;
}

class VacuityFinder {
 public:
  VacuityFinder(Rulebook& book, std::uint64_t effort) : book_(book), left_(effort) {}

  SymbolicVacuity find() {
    RuleIndices kept = book_.all_rules();
    for (const std::size_t rule : kept) {
      const std::vector<ir::Id>& triggers = book_.observers.rules[rule].triggers;
      for (std::size_t i = 0; i < triggers.size(); ++i) {
        if (!is_shown_of(rule, kept, triggers[i])) continue;
        found_.dead_triggers.push_back({rule, i, cause_of(kept, triggers[i])});
      }
    }
    for (std::size_t rule = kept.size(); rule-- > 0;) {
      if (book_.specification.rules[rule].kind != RuleKind::written) continue;
      RuleIndices others = kept;
      std::erase(others, rule);
      if (!is_shown_of(rule, others, book_.observers.rules[rule].breach)) continue;
      kept = std::move(others);
      found_.idle_rules.insert(found_.idle_rules.begin(), {rule});
    }
    for (auto& [rule, cause] : found_.idle_rules) {
      cause = cause_of(kept, book_.observers.rules[rule].breach);
    }
    found_.unchecked.assign(unchecked_.begin(), unchecked_.end());
    return std::move(found_);
  }

 private:
  RuleIndices cause_of(const RuleIndices& rules, ir::Id bad) {
    return fewest(rules, [&](const RuleIndices& some) { return rule_out(some, bad) == true; });
  }

  bool is_shown_of(std::size_t rule, const RuleIndices& rules, ir::Id bad) {
    const std::optional<bool> answer = rule_out(rules, bad);
    if (!answer) unchecked_.insert(rule);
    return answer == true;
  }

  /// Whether `bad` stays 0 behind a shield for `rules`. None if that takes too much effort.
  std::optional<bool> rule_out(const RuleIndices& rules, ir::Id bad) {
    constexpr std::uint64_t kShareOfOneQuestion = 3;
    Account account{left_ / kShareOfOneQuestion};
    left_ -= account.steps;
    std::optional<bool> is_ruled_out;
    try {
      if (!wrong_.contains(rules)) {
        const auto region = region_of(book_.builder, book_.game(rules), account, book_.context);
        wrong_[rules] = book_.gives_up(rules, region.value());
      }
      const Contest contest = book_.never(bad, wrong_[rules]);
      is_ruled_out = is_won(book_.builder.module(), contest, account, book_.context);
    } catch (const bdd::TooLarge&) {
      is_ruled_out.reset();
    }
    left_ += account.steps;
    return is_ruled_out;
  }

  Rulebook& book_;
  std::uint64_t left_;
  std::map<RuleIndices, ir::Id> wrong_;
  std::set<std::size_t> unchecked_;
  SymbolicVacuity found_;
};

}  // namespace
}  // namespace symbolic

struct RuleGames::State : symbolic::Rulebook {
  using Rulebook::Rulebook;
};

RuleGames::RuleGames(const Specification& specification, const Observers& observers,
                     const Context& context)
    : state_(std::make_unique<State>(specification, observers, context)) {}

RuleGames::~RuleGames() = default;

const ir::Module& RuleGames::module() const { return state_->builder.module(); }
ir::Id RuleGames::illegal() const { return state_->illegal; }
RuleIndices RuleGames::all_rules() const { return state_->all_rules(); }

void RuleGames::allow(std::uint64_t effort) { state_->account.steps = effort; }

bool RuleGames::can_keep(const RuleIndices& rules) {
  bool won = false;
  state_->blaming(
      [&] { won = is_won(module(), state_->game(rules), state_->account, state_->context); });
  return won;
}

bool RuleGames::can_meet_goals() {
  bool won = false;
  state_->blaming(
      [&] { won = is_won(module(), state_->whole_game(), state_->account, state_->context); });
  return won;
}

ir::Id RuleGames::gives_up(const RuleIndices& rules) {
  State& book = *state_;
  std::optional<WinningRegion> region;
  book.blaming(
      [&] { region = region_of(book.builder, book.game(rules), book.account, book.context); });
  return region ? book.gives_up(rules, *region) : book.builder.truth(true);
}

RuleIndices RuleGames::minimal_conflict() {
  return symbolic::fewest(all_rules(), [&](const RuleIndices& some) { return !can_keep(some); });
}

SymbolicPlay RuleGames::winning_play(const RuleIndices& conflict, std::size_t most_moves) {
  State& book = *state_;
  SymbolicPlay play;
  book.blaming([&] {
    play = play_of(module(), book.game(conflict), most_moves, book.account, book.context).value();
  });
  const std::vector<Signal>& signals = book.specification.signals;
  for (SymbolicPlay::Move& move : play.moves) {
    move.values.resize(signals.size());
    for (std::size_t index = 0; index < signals.size(); ++index) {
      const SignalType& type = signals[index].type;
      if (!type.has_spare_codes()) continue;
      const Integer value = move.values[index].integer(type.width(), type.is_signed());
      move.values[index] = type.bits_of(std::clamp(value, type.low, type.high));
    }
  }
  std::erase_if(play.impasse, [&](std::size_t breach) { return breach < book.invalid.size(); });
  for (std::size_t& breach : play.impasse) breach = conflict[breach - book.invalid.size()];
  return play;
}

SymbolicVacuity RuleGames::vacuity(std::uint64_t effort) {
  return symbolic::VacuityFinder(*state_, effort).find();
}

}  // namespace shieldsynth
