// The minimal automaton of a whole specification, which a split shield never needs. It is worked
// out for a report, a drawing or a baseline alone.
#pragma once

#include <memory>
#include <optional>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct WholeAutomaton {
  std::shared_ptr<const Alphabet> alphabet;
  Automaton minimal;  ///< Empty if the rules are unrealizable.
};

/// None if some automaton on the way is past `budget`, or past another stated limit.
std::optional<WholeAutomaton> whole_automaton(const Specification& specification,
                                              const Budget& budget, const Context& context);

/// The same, with the work that an automaton of up to `kMaxStates` takes where the rules look as if
/// theirs might be that small, and otherwise with little.
std::optional<WholeAutomaton> whole_automaton(const Specification& specification,
                                              const Context& context);

/// At no cost for a shield that is one explicit part.
std::optional<WholeAutomaton> whole_automaton(const Shield& shield, const Context& context);

/// The same, but throws `Status::limit` where there is none.
WholeAutomaton automaton_to_show(const Shield& shield, const Context& context);

/// The size of that automaton. It is not built where the parts' sizes tell.
std::optional<std::size_t> whole_states(const Shield& shield, const Context& context);

}  // namespace shieldsynth
