// The checker's own idea of a wrong output where states cannot be listed: one part's observers as
// gates, and their safety game, played by a plain fixpoint on decision diagrams.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "question.hpp"
#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth::check {

using RuleSet = std::vector<std::size_t>;

/// The observers as gates. The inputs of the graph are the signals as sent, and then the outputs as
/// the design gave them.
struct Observed {
  Graph graph;
  std::size_t input_count = 0;
  std::vector<Wires> sent;     ///< By signal.
  std::vector<Wires> design;   ///< By signal.
  std::vector<Wires> nearest;  ///< By signal: the value that the design's code is read as.
  Literal named = kHigh;       ///< Each output as sent names a value.
  Wires rules;                 ///< The breach of each.
  Wires assumptions;
  Wires goals;  ///< Whether each is met.
  Wires promises;
  /// What narrows a correction, in order: each preference, then each output with a safe value.
  Wires wishes;
  Wires owed;  ///< Of the latches that may lapse: the literal that a restart makes high.
  Topic topic;
  std::vector<Wires> orders;  ///< Of the inputs and latches, for diagrams; the likeliest first.
};

/// With `resume`, they are those of `observe_as_run`.
Observed observed(const Specification& part, const Context& context);

/// What a game is played on. All are literals of the observers' graph.
struct Stakes {
  Literal breach;
  Literal illegal = kLow;  ///< The environment may not choose such an input.
  Literal care = kHigh;    ///< Holds at first, and after each legal step with no breach.
  bool is_helped = false;  ///< The inputs too are chosen so as to avoid a breach.
  bool is_one_step = false;
  bool may_start_lost = false;
  bool with_goals = false;  ///< They must be met again and again, if the promises are.
  /// In place of the winning states: the states and inputs that have an output with no breach.
  bool gives_answerable = false;
};

/// The states from which a breach can be avoided. It is exact where `care` holds, and `kLow` if the
/// first state loses. Throws `Status::limit`.
Literal winning_states(Observed& observed, const Stakes& stakes, const Context& context);

/// Its literals are those of `gates().graph`, which grows. A function that is not const may throw
/// `Status::limit`.
class Rulebook {
 public:
  enum class Inputs : std::uint8_t { legal, any };

  /// Throws `Status::error` if the assumptions are ones that synthesis refuses.
  Rulebook(const Specification& part, const Context& context);

  [[nodiscard]] const Observed& gates() const { return gates_; }
  [[nodiscard]] RuleSet all_rules() const;
  /// This step's input breaks an assumption, or makes its breach certain.
  [[nodiscard]] Literal illegal() const { return illegal_; }

  Literal breach(const RuleSet& rules);
  /// The game of all rules on legal inputs is also that of the goals.
  Literal winning(const RuleSet& rules, Inputs inputs);
  /// This step leads out of the winning states. It means nothing after a breach.
  Literal doom(const RuleSet& rules, Inputs inputs) {
    return inverted(next(winning(rules, inputs)));
  }
  Literal wrong();
  const RuleSet& fallback();
  /// The game of all rules, in which to leave the states `safe` loses too.
  struct Restarts {
    Literal whole;  ///< Its winning states.
    Literal wrong;
    Literal answerable;  ///< The input is legal, and has an output that is not wrong.
  };
  Restarts restarts(Literal safe);
  /// As few of `rules` as cannot be guaranteed after these steps, which break none of them.
  RuleSet conflict(RuleSet rules, Inputs inputs, std::span<const Values> steps);

 private:
  Literal next(Literal of_state);
  void find_illegal_inputs(const Specification& part);
  /// The observers alone, which move only in steps where `moves` holds.
  [[nodiscard]] Question alone(Literal moves) const;
  [[nodiscard]] bool can_reach(Literal moves, Literal alarm) const;
  Literal care_for(Literal breach, Literal illegal);
  [[nodiscard]] bool assumptions_bear_on_rules() const;

  Context context_;
  Observed gates_;
  bool restarts_;  ///< Then any state may come up, and the first may lose.
  Literal illegal_ = kLow;
  /// None where the game was too large.
  std::map<std::tuple<Literal, Literal, bool>, std::optional<Literal>> games_;
  std::optional<RuleSet> fallback_;
};

}  // namespace shieldsynth::check
