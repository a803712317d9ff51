#include "shieldsynth/symbolic/game.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "rulebook.hpp"
#include "shieldsynth/bdd/bdd.hpp"

namespace shieldsynth {
namespace symbolic {
namespace {

/// What one trial of some fallback rules may take beyond what the game itself took.
constexpr std::uint64_t kFallbackEffort = 100'000'000;

void add_conjuncts(std::vector<ir::Id>& to, const std::vector<ir::Id>& added) {
  for (const ir::Id word : added) {
    if (std::ranges::count(to, word) == 0) to.push_back(word);
  }
}

class FallbackFinder {
 public:
  FallbackFinder(Rulebook& book, GameSolution& solution)
      : book_(book),
        solution_(solution),
        wrong_(book.gives_up(book.all_rules(), solution.region)),
        effort_(kFallbackEffort + 2 * (Account().steps - book.account.steps)) {}

  void find() {
    take(book_.all_rules());
    add_conjuncts(solution_.fallback.invariant, book_.ranges(solution_.fallback_rules));
    add_conjuncts(solution_.region.invariant, solution_.fallback.invariant);
    add_conjuncts(solution_.region.invariant, reason_);
  }

 private:
  /// If all of `rules` can be added, then each could be in turn.
  void take(std::span<const std::size_t> rules) {
    if (rules.empty() || add(rules) || rules.size() == 1) return;
    take(rules.first(rules.size() / 2));
    take(rules.subspan(rules.size() / 2));
  }

  bool add(std::span<const std::size_t> added) {
    RuleIndices rules = solution_.fallback_rules;
    rules.insert(rules.end(), added.begin(), added.end());
    if (!tried_.insert(rules).second) return false;
    Account account{effort_};
    try {
      const auto region =
          region_of(book_.builder, book_.game(rules, false), account, book_.context);
      if (!region) return false;
      // The shield starts within that region, so it is enough that no step of its own leaves it.
      std::optional<WinningRegion> stays = WinningRegion();
      if (!region->tests.empty()) {
        const Contest leaving = book_.never(book_.fails_next(*region), wrong_);
        stays = region_of(book_.builder, leaving, account, book_.context);
      }
      if (!stays) return false;
      solution_.fallback_rules = std::move(rules);
      solution_.fallback = *region;
      reason_ = stays->invariant;
      return true;
    } catch (const bdd::TooLarge&) {
      return false;
    }
  }

  Rulebook& book_;
  GameSolution& solution_;
  ir::Id wrong_;
  std::uint64_t effort_;
  std::set<RuleIndices> tried_;  ///< One that comes again has failed.
  std::vector<ir::Id> reason_;  ///< The invariant by which the shield stays in the fallback region.
};

}  // namespace

std::optional<GameSolution> solve_book(Rulebook& book) {
  std::optional<GameSolution> solution;
  book.blaming([&] {
    auto region = region_of(book.builder, book.whole_game(), book.account, book.context);
    if (!region) return;
    add_conjuncts(region->invariant, book.ranges(book.all_rules()));
    solution = {.region = *region, .illegal = book.illegal};
    if (book.builder.is(book.illegal, 0)) {
      solution->fallback_rules = book.all_rules();
      solution->fallback = *region;
    } else {
      add_conjuncts(solution->region.invariant, book.legal_invariant);
      FallbackFinder(book, *solution).find();
    }
  });
  return solution;
}

}  // namespace symbolic

std::optional<GameSolution> solve_symbolically(const Specification& specification,
                                               const Observers& observers, const Context& context) {
  symbolic::Rulebook book(specification, observers, context);
  std::optional<GameSolution> solution = solve_book(book);
  if (solution) solution->module = std::move(book.builder).finish();
  return solution;
}

}  // namespace shieldsynth
