// Runs that end in a breach.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/ir/module.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// The environment's winning strategy, against one defence that holds out for long.
struct SymbolicPlay {
  struct Move {
    Values values;
    std::uint64_t steps = 1;  ///< How many steps in a row have these values.
  };

  /// No move breaks an assumption. Only the last, of one step, breaks a rule, as it would with any
  /// output.
  std::vector<Move> moves;
  /// Rules that leave no output in the last step, while without any one of them there is some.
  std::vector<std::size_t> impasse;
  /// The play goes on past `moves`, so none of them breaks a rule and there is no `impasse`.
  bool is_cut_short = false;
};

struct TraceSearch {
  enum class Outcome : std::uint8_t { found, impossible, undecided };

  Outcome outcome = Outcome::undecided;
  std::vector<Values> trace;  ///< A value for each input of the module, in each step.
};

/// Looks for a shortest run from the initial state in whose last step `bad` is 1, and in no step of
/// which one of `excluded` is. It is `undecided` after `effort`, as bdd.hpp counts it.
TraceSearch shortest_trace(const ir::Module& module, ir::Id bad,
                           const std::vector<ir::Id>& excluded, std::uint64_t effort,
                           const Context& context);

}  // namespace shieldsynth
