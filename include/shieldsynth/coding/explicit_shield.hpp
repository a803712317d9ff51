// The explicit engine's front door: from the automata of one part's rules to its shield.
//
// 1. `compose` multiplies the rules, solves their safety game and minimizes: the true states.
// 2. `narrowing` applies preferences and safe values. A state's *menu* is the outputs that are left
//    for each letter of the design's, each with the edge that it takes; with no steering, all that
//    are not wrong. A *move* is a state with the letters whose menus have one set of edges.
// 3. For the kinds that recover, `monitor` and `solve` give each position a key. A *pick* is the
//    edges of a move that lead to the least key. The *footprint* is the positions that the shield
//    can reach by picks; the circuit need be right on those alone.
// 4. `menus` turns a pick into a correction: the output on those edges that is `nearest`.
// 5. `assemble` makes the module: registers for the true state, and one of the ways of `steering`.
//
// For `always a -> next x`, the state that owes `x` has the menu {x}, and a move for each value of
// `a`, with one edge each. So the pick is that edge, and the shield sends `x || owed`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/base/kind.hpp"
#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

struct ExplicitOptions {
  Kind kind = Kind::admissible;
  std::optional<unsigned> max_k;  ///< Not with a permissive shield.
  bool status_flags = true;       ///< Without them the outputs are the same, from less logic.
  /// Builds the circuit by the methods for large games and wide outputs, whatever the size. The
  /// behaviour is the same; it lets small cases test those methods.
  bool as_if_large = false;
  /// Whether `module` has one more input, which says that another part's assumption is broken.
  bool others_assume = false;
  /// If not, what `module` does after a broken assumption means nothing, until it is reset.
  bool falls_back = true;
};

struct Figures {
  std::size_t states = 0;
  std::optional<unsigned> k;  ///< None if unbounded, and for a permissive shield.
  std::optional<unsigned> l;  ///< Of an admissible shield alone.
  std::size_t monitor_states = 0;
  std::size_t positions = 0;
};

struct ExplicitShield {
  RuleAutomata specification;
  Kind kind = Kind::admissible;
  Figures figures;
  Automaton minimal;                  ///< The winning region of the specification, minimized.
  std::vector<std::string> fallback;  ///< The rules that hold even after a broken assumption.
  ShieldCircuit module;
};

/// A run of a design against a shield that shows how slow a recovery can be.
struct SlowRecovery {
  struct Step {
    Letter design;
    Letter corrected;
    bool misstep = false;
    bool recovering = false;
  };
  std::vector<Step> steps;
  /// The steps from this one on can repeat for ever. None for a recovery that is merely long.
  std::optional<std::size_t> loop_start;
};

struct ExplicitSynthesis {
  Status status = Status::ok;  ///< `ok`, `unrealizable` or `no_bound`.
  Figures figures;             ///< As far as they are known.
  std::optional<ExplicitShield> shield;
  SlowRecovery slow_recovery;  ///< With `no_bound`.
};

/// Runs under the context that the specification was read with. Throws `Error`.
ExplicitSynthesis synthesize_explicitly(const RuleAutomata& specification,
                                        const ExplicitOptions& options);

}  // namespace shieldsynth
