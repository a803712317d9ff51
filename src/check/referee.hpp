// The checker's own idea of a wrong output: it multiplies the rules' automata and plays their
// safety game itself, so that a fault in the synthesis cannot hide behind the same fault here.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::check {

/// A rule or an assumption, and the state that its automaton has got to.
struct Obligation {
  const CompiledRule* rule = nullptr;
  StateId state = kInitialState;
};

using Obligations = std::vector<Obligation>;

Obligations from_the_start(const std::vector<CompiledRule>& rules);
std::vector<std::string> names_of(const Obligations& rules);
/// Moves each on by one letter. One that is broken is left at `kNoState`.
void advance(const Alphabet& alphabet, Obligations& obligations, const Letter& letter);

/// For each state, the diagram from a letter to `kIllegal`, `kWrong` or `edge_leaf(next state)`.
/// State 0 is the initial one. There are no states if the rules cannot be guaranteed.
using Referee = std::vector<Node>;

/// Throws `Status::error` if the assumptions are ones that synthesis refuses.
void refuse_flawed_assumptions(const RuleAutomata& specification);

Referee referee_of(const Alphabet& alphabet, const Obligations& assumptions,
                   const Obligations& rules);

/// A minimal part of `rules` that cannot be guaranteed. The whole must be such.
Obligations conflict_among(const Alphabet& alphabet, const Obligations& assumptions,
                           Obligations rules);

struct FallbackReferee {
  Obligations rules;
  Referee referee{edge_leaf(0)};
};

/// Keeps each rule that, with those kept before, can be guaranteed with no assumption after every
/// trace that `all` allows.
FallbackReferee fallback_referee(const Alphabet& alphabet, const Obligations& rules,
                                 const Referee& all);

}  // namespace shieldsynth::check
