// What a harness asserts of a shield in each step, as words.
//
// The claim for a rule comes from its observer, and owes nothing to the shield's logic. The lemmas
// give a prover its induction step, and the one on shared timers copies the shield's registers.
// They are asserted and never assumed, so a wrong one cannot hide a breach.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct Claims {
  ir::Module module;
  std::vector<ir::Id> sent;        ///< By signal, with the latches after the inputs.
  std::vector<ir::Id> design;      ///< By the shield's signal, as it is given; or none if unused.
  std::vector<ir::Id> conditions;  ///< What is asserted in each step: by rule, then by lemma.
  std::vector<std::string> lemmas;
};

/// Solves the games of the rules again, on the symbolic engine.
Claims claims_of(const Shield& shield, const Context& context);

}  // namespace shieldsynth
