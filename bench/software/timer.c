/* Prints the nanoseconds that a step takes on the trace in trace.inc: the best of five runs. */
#include <stdio.h>
#include <time.h>

#include "shield.h"

void step(shield_state* state, const shield_in* in, shield_out* out);

static const shield_in trace[] = {
#include "trace.inc"
};
enum { STEPS = sizeof trace / sizeof *trace, PASSES = 20, RUNS = 5 };

int main(void) {
  clock_t best = 0;
  for (int run = 0; run < RUNS; ++run) {
    const clock_t start = clock();
    for (int pass = 0; pass < PASSES; ++pass) {
      shield_state state;
      shield_out out;
      shield_init(&state);
      for (int i = 0; i < STEPS; ++i) step(&state, &trace[i], &out);
    }
    const clock_t taken = clock() - start;
    if (run == 0 || taken < best) best = taken;
  }
  printf("%.1f\n", 1e9 * (double)best / CLOCKS_PER_SEC / PASSES / STEPS);
  return 0;
}
