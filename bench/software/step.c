/* A whole step behind a call, so that the timer's compiler can leave none of it out. */
#include "shield.h"

void step(shield_state* state, const shield_in* in, shield_out* out) {
  shield_step(state, in, out);
}
