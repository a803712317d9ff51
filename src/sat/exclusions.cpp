// The Houdini algorithm, of Flanagan and Leino. Guess that no two facts ever hold together, and
// strike out each guess that a cycle can break from a state in which all the others hold.
#include "shieldsynth/sat/exclusions.hpp"

#include "shieldsynth/sat/lanes.hpp"

namespace shieldsynth::sat {
namespace {

/// Only so many facts of a group are paired.
constexpr std::size_t kMostPaired = 300;

class Houdini {
 public:
  Houdini(const Graph& graph, const ExclusionSearch& search, const Context& context)
      : search_(search),
        context_(context),
        lanes_(graph),
        solver_(graph, Solver::Start::anywhere, search.effort, context) {
    lanes_.evaluate();
    const auto guess = [&](Literal a, Literal b) {
      if (!lanes_.holds(a) || !lanes_.holds(b)) guesses_.push_back({a, b});
    };
    for (const Wires& facts : search.groups) {
      for (std::size_t i = 0; i < facts.size(); ++i) {
        for (const Literal a : {facts[i], inverted(facts[i])}) {
          guess(a, a);
          for (std::size_t j = 0; j < i && i < kMostPaired; ++j) {
            guess(a, facts[j]);
            guess(a, inverted(facts[j]));
          }
        }
      }
    }
  }

  std::vector<Exclusion> run() {
    constexpr int kFirstCycles = 200;
    constexpr int kLaterCycles = 12;
    solver_.add({solver_.at(search_.known, 0)});
    strike_out(kFirstCycles);
    while (true) {
      std::vector<int> assumed;
      std::vector<int> broken;
      for (Guess* guess : strongest()) {
        encode(*guess);
        assumed.push_back(guess->assumed);
        broken.push_back(guess->broken);
      }
      if (broken.empty() || !solver_.solve(assumed, broken)) break;
      lanes_.take(solver_);
      lanes_.evaluate();
      strike_out(kLaterCycles);
    }
    std::vector<Exclusion> found;
    for (const Guess* guess : strongest()) found.push_back({guess->a, guess->b, guess->is_guarded});
    return found;
  }

 private:
  struct Guess {
    Literal a;
    Literal b;
    bool is_guarded = false;
    int assumed = 0;  ///< Makes it hold now.
    int broken = 0;   ///< Makes it fail in the next cycle.
  };

  [[nodiscard]] Literal guard_of(const Guess& guess) const {
    return guess.is_guarded ? search_.guard : kHigh;
  }

  /// Each state met is one that the guesses left allow, so its successors count as well.
  void strike_out(int cycles) {
    for (int cycle = 0; cycle < cycles; ++cycle) {
      context_.check();
      lanes_.advance();
      lanes_.stir(search_.calm);
      lanes_.evaluate();
      const std::uint64_t guarded = lanes_[search_.guard];
      std::size_t kept = 0;
      for (Guess guess : guesses_) {
        const std::uint64_t together = lanes_[guess.a] & lanes_[guess.b];
        if ((together & guarded) != 0) continue;
        if (together != 0 && !guess.is_guarded) guess = {guess.a, guess.b, true};
        guesses_[kept++] = guess;
      }
      guesses_.resize(kept);
    }
  }

  /// Leaves out the pairs with a fact that never holds at all.
  std::vector<Guess*> strongest() {
    HashMap<std::uint32_t, bool> never;
    for (const Guess& guess : guesses_) {
      if (guess.a == guess.b) never[guess.a] = guess.is_guarded;
    }
    std::vector<Guess*> result;
    for (Guess& guess : guesses_) {
      const auto settles = [&](Literal fact) {
        const auto found = never.find(fact);
        return found != never.end() && (guess.is_guarded || !found->second);
      };
      if (guess.a == guess.b || (!settles(guess.a) && !settles(guess.b))) result.push_back(&guess);
    }
    return result;
  }

  void encode(Guess& guess) {
    if (guess.assumed != 0) return;
    guess.assumed = solver_.fresh();
    guess.broken = solver_.fresh();
    std::vector<int> clause{-guess.assumed};
    for (const Literal fact : {guess.a, guess.b, guard_of(guess)}) {
      clause.push_back(-solver_.at(fact, 0));
      solver_.add({-guess.broken, solver_.at(fact, 1)});
    }
    solver_.add(clause);
  }

  const ExclusionSearch& search_;
  const Context& context_;
  Lanes lanes_;
  Solver solver_;
  std::vector<Guess> guesses_;
};

}  // namespace

std::vector<Exclusion> exclusions_of(const Graph& graph, const ExclusionSearch& search,
                                     const Context& context) {
  return unless_too_large(context, [&] { return Houdini(graph, search, context).run(); })
      .value_or(std::vector<Exclusion>());
}

Literal invariant_of(Graph& graph, const ExclusionSearch& search, const Context& context) {
  Wires excluded;
  for (const auto& [a, b, is_guarded] : exclusions_of(graph, search, context)) {
    excluded.push_back(graph.both(graph.both(a, b), is_guarded ? search.guard : kHigh));
  }
  return graph.but_not(search.known, graph.any(excluded));
}

}  // namespace shieldsynth::sat
