/* Runs a shield on doubles at and beside its thresholds, and judges each step by its own reading of
 * the rules. Compile it with shield.h, and with one of -DCHARGER, -DCRUISE and -DSTEERING.
 *
 * Usage: edges STEPS KEPT IS_PERMISSIVE > record
 * The first KEPT steps are written for replay.py, each as the doubles of a `struct record`. */
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shield.h"

#define COUNT(list) (sizeof(list) / sizeof(list)[0])

static uint64_t dice = 1;

static size_t below(size_t count) {
  dice = dice * 6364136223846793005U + 1442695040888963407U;
  return (size_t)(dice >> 33U) % count;
}

/* One time in `seldom`, it is an odd one. */
static double beside(double at, size_t seldom) {
  static const double odd[] = {NAN,  -NAN,    INFINITY, -INFINITY, 0.0,
                               -0.0, DBL_MAX, -DBL_MAX, 5e-324,    -5e-324};
  if (below(seldom) == 0) return odd[below(COUNT(odd))];
  if (below(5) == 0) return at + ((double)below(2001) - 1000) * 1e-5;
  const double towards = below(2) ? INFINITY : -INFINITY;
  for (size_t doubles = below(3); doubles > 0; --doubles) at = nextafter(at, towards);
  return at;
}

/* What the judge remembers of an episode. */
static struct {
  double read[2]; /* The inputs, with the last number in place of a NaN. */
  int left;       /* Steps of a hold, or until a deadline. */
  double speed, angle;
  int is_broken;
} past;

/* Each case has: `draw_inputs`; `draw_output`; `begin_step`, which takes the inputs as read;
 * `is_right`; `passed`, which is what a right output is sent as; and `end_step`. */
#if defined(CHARGER)
#define FIELDS(in) \
  { &(in).volts, &(in).temp, &(in).amps }
#define SENT amps_safe
static void draw_inputs(double* inputs) {
  inputs[0] = beside(14.4, 10);
  inputs[1] = below(20) == 0 ? beside(45.5, 10) : 20;
}
static double draw_output(void) {
  static const double edges[] = {0, 0.25, 0.5, 10, 10.25, 20};
  return beside(edges[below(COUNT(edges))], 10);
}
static void begin_step(void) { past.left = past.read[1] > 45.5 ? 11 : past.left; }
static int is_right(double amps) {
  return amps >= 0 && amps < 20 && (past.read[0] < 14.4 || amps <= 0.5) &&
         (past.left == 0 || amps == 0);
}
static double passed(double amps) { return amps; }
static void end_step(double amps) {
  (void)amps;
  past.left -= past.left > 0;
}

#elif defined(CRUISE)
#define FIELDS(in) \
  { &(in).gap, &(in).speed, &(in).accel }
#define SENT accel_safe
static void draw_inputs(double* inputs) {
  const double speed = below(4) == 0 ? -3 : ((double)below(6000) - 1000) / 100;
  inputs[1] = beside(speed, 10);
  inputs[0] = beside(below(4) == 0 ? inputs[1] + 2 : 2 * inputs[1] + 5, 10);
}
static double draw_output(void) {
  static const double edges[] = {-6, -4.75, -3.5, -1.75, 0, 1, 2};
  return beside(edges[below(COUNT(edges))], 10);
}
static void begin_step(void) {
  if (past.left == 0 && past.read[0] < past.read[1] + 2) past.left = 3;
}
static int is_right(double accel) {
  return accel >= -6 && accel <= 2 && (accel <= 0 || !(past.read[0] < 2 * past.read[1] + 5)) &&
         (past.left != 1 || accel <= -3.5);
}
static double passed(double accel) { return accel; }
static void end_step(double accel) { past.left = accel <= -3.5 ? 0 : past.left - (past.left > 0); }

#elif defined(STEERING)
#define FIELDS(in) \
  { &(in).speed, &unused, &(in).angle }
#define SENT angle_safe
static double unused;
static void draw_inputs(double* inputs) {
  inputs[0] = beside((past.speed + (double)below(7) - 1.5) / 10, 400);
  inputs[1] = 0;
}
static double draw_output(void) {
  const double edges[] = {past.angle + 20.5,  past.angle + 19.5,  past.angle - 20.5,
                          500.5 - past.speed, past.speed - 500.5, 511.5};
  return beside(edges[below(COUNT(edges))] / 1000, 10);
}
static void begin_step(void) {
  const double speed = fmin(fmax(round(past.read[0] * 10), 0), 400);
  past.is_broken |= fabs(speed - past.speed) > 5;
  past.speed = speed;
}
static int is_right(double angle) {
  const double steps = round(angle * 1000);
  return fabs(steps - past.angle) <= 20 && fabs(steps) <= 500 - (past.is_broken ? 0 : past.speed);
}
static double passed(double angle) { return (round(angle * 1000) + 0.0) / 1000; }
static void end_step(double angle) { past.angle = round(angle * 1000); }
#endif

struct record {
  double is_first, given[3], sent, deviating, recovering, assumption_broken;
};

static int same_bits(double a, double b) { return memcmp(&a, &b, sizeof a) == 0; }

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const long steps = atol(argv[1]);
  const long kept = atol(argv[2]);
  const int is_permissive = atoi(argv[3]);
  shield_state state;
  long owed = 0;
  long wrong = 0;
  int has_erred = 0;
  size_t tries = 0;
  for (long step = 0; step < steps; ++step) {
    struct record now = {.is_first = step == 0 || below(200) == 0};
    if (now.is_first) {
      shield_init(&state);
      memset(&past, 0, sizeof past);
      has_erred = 0;
      tries = below(2) ? 1 : 200; /* Half of the designs take care to be right. */
    }
    draw_inputs(now.given);
    int is_lost = 0;
    for (int i = 0; i < 2; ++i) {
      is_lost |= isnan(now.given[i]) != 0;
      if (!isnan(now.given[i])) past.read[i] = now.given[i];
    }
    begin_step();
    size_t left = tries;
    do now.given[2] = draw_output();
    while (--left > 0 && !is_right(now.given[2]));

    shield_in in;
    shield_out out;
    double* const fields[] = FIELDS(in);
    for (int i = 0; i < 3; ++i) *fields[i] = now.given[i];
    shield_step(&state, &in, &out);
    const int is_wrong = !is_right(now.given[2]);
    has_erred |= is_wrong;
    const int must_pass = !is_wrong && (is_permissive || !has_erred || !out.recovering);
    if (!is_right(out.SENT) || (is_wrong && !out.deviating) ||
        (must_pass && (out.deviating || !same_bits(out.SENT, passed(now.given[2])))) ||
        out.assumption_broken != (is_lost || past.is_broken)) {
      fprintf(stderr, "step %ld: %a %a %a is sent as %a\n", step, now.given[0], now.given[1],
              now.given[2], out.SENT);
      return 1;
    }
    end_step(out.SENT);
    owed += must_pass;
    wrong += is_wrong;
    now.sent = out.SENT;
    now.deviating = out.deviating;
    now.recovering = out.recovering;
    now.assumption_broken = out.assumption_broken;
    if (step < kept) fwrite(&now, sizeof now, 1, stdout);
  }
  fprintf(stderr, "%ld passed, %ld were wrong\n", owed, wrong);
  return owed < steps / 5 || wrong < steps / 10;
}
