/* Uses every name of the header of valve.txt, with the types that it had. */
#include <stdio.h>

#include "shield.h"

int main(void) {
  shield_state state;
  shield_in in = {10, false, SHIELD_VALVE_OPEN, 1, true};
  shield_out out;
  uint8_t* level = &in.level;
  const int8_t* trim = &out.trim_safe;
  const uint8_t* valve = &out.valve_safe;
  uint32_t noise = 1;
  if (SHIELD_STATE_BYTES != sizeof state) return 1;
  printf("%d %d %d\n", SHIELD_VALVE_CLOSED, SHIELD_VALVE_HALF, SHIELD_VALVE_OPEN);
  for (int step = 0; step < 60; ++step) {
    if (step % 20 == 0) shield_init(&state);
    shield_state copy = state;
    const bool allowed = shield_allows(&copy, &in);
    shield_step(&copy, &in, &out);
    state = copy;
    printf("%d: %d %d %d %d%d%d\n", allowed, *valve, *trim, out.pump_safe, out.deviating,
           out.recovering, out.assumption_broken);
    noise = noise * 1664525U + 1013904223U;
    *level = (uint8_t)(noise >> 25U);
    in.class_1 = (noise >> 24U) & 1U;
    in.valve = (noise >> 22U) & 3U;
    in.trim = (int8_t)((int)((noise >> 12U) % 21U) - 10);
    in.pump = (noise >> 21U) & 1U;
  }
  return 0;
}
