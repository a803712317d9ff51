// Follows each rule along a run, to name the rules that a wrong output offends.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

class RuleTracker {
 public:
  explicit RuleTracker(const ExplicitShield& shield);

  /// The names of the assumptions that the letter's input breaks.
  [[nodiscard]] std::vector<std::string> broken_assumptions(std::span<const Code> letter) const;
  /// Back to before the first step. The games are kept, unless it has fallen back.
  void reset();
  /// From now on only the fallback rules count, and no assumption.
  void fall_back();
  /// What a wrong letter would do: "would break a and b", "would make c impossible to keep".
  /// The games of the rules involved are solved when first needed, and kept.
  std::string offence(std::span<const Code> letter);
  /// Moves on by the shield's own letter.
  void step(std::span<const Code> corrected);

 private:
  struct Tracked {
    const CompiledRule* rule;
    StateId state = kInitialState;
  };
  /// The winning region of some rules. The root has none; each child adds one to its parent's.
  struct Game {
    Automaton automaton;
    /// From the parent's state and the added rule's. It spares keeping the run's history.
    HashMap<std::uint64_t, StateId> state_of;
    std::map<std::size_t, std::unique_ptr<Game>> children;
  };
  struct Place {
    Game* game;
    StateId state;
  };

  Place with_rule(Place place, std::size_t rule);
  [[nodiscard]] bool loses(Place place, std::span<const Code> letter) const;
  std::vector<std::size_t> joint_culprits(Place base, std::vector<std::size_t> suspects,
                                          std::span<const Code> letter);
  [[nodiscard]] std::string names_of(const std::vector<std::size_t>& rules) const;

  const ExplicitShield& shield_;
  const Alphabet& alphabet_;
  std::vector<Tracked> rules_;
  std::vector<Tracked> assumptions_;
  Game root_;
  StateId root_state_ = kInitialState;
  bool fallen_back_ = false;
};

}  // namespace shieldsynth
