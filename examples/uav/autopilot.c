/* Flies survey.plan from a 10 Hz loop, through a gust and a reboot. The loop ticks ten times a
 * second, but the shield takes a step only at a waypoint, where the next leg is chosen. The planner
 * flies lap after lap, and knows nothing of the fence or the battery. */
#include <math.h>
#include <stdio.h>

#include "survey.h"

typedef struct {
  const char* name;
  double east, north; /* Metres from home, as an autopilot has them from the same plan. */
} place;

static const place waypoints[] = {[SURVEY_LOC_HOME] = {"home", 0, 0},
                                  [SURVEY_LOC_1] = {"1", 0, 100},
                                  [SURVEY_LOC_2] = {"2", 0, 400},
                                  [SURVEY_LOC_3] = {"3", 300, 700},
                                  [SURVEY_LOC_4] = {"4", 800, 700},
                                  [SURVEY_LOC_5] = {"5", 1100, 400},
                                  [SURVEY_LOC_6] = {"6", 700, 250},
                                  [SURVEY_LOC_7] = {"7", 400, 0},
                                  [SURVEY_LOC_RALLY_1] = {"rally_1", 550, 480}};
static const uint8_t lap[] = {SURVEY_LOC_1, SURVEY_LOC_2, SURVEY_LOC_3, SURVEY_LOC_4,
                              SURVEY_LOC_5, SURVEY_LOC_6, SURVEY_LOC_7, SURVEY_LOC_HOME};
static const place mast = {"the circle's centre", 550, 720};

enum { WAYPOINTS = sizeof waypoints / sizeof *waypoints, LAP = sizeof lap / sizeof *lap };
enum { TICKS_PER_SECOND = 10, HOLD_TICKS = 100, LAST_TICK = 36000 };
enum { GUST_TICK = 1380, GUST_TICKS = 80, REBOOT_TICK = 5400 };
static const double mast_radius = 100, off_course = 60; /* Metres. */

/* The world, which stands in for the sensors and the motors. */
typedef struct {
  place at;
  double battery;
} vehicle;

static double between(place a, place b) { return hypot(a.east - b.east, a.north - b.north); }

/* At 10 m/s, for 1 % of the battery in 100 m. A hover costs half as much. */
static void fly_for_a_tick(vehicle* craft, place target, int tick) {
  const double left = between(craft->at, target);
  const double share = left > 1 ? 1 / left : 1;
  craft->at.east += share * (target.east - craft->at.east);
  craft->at.north += share * (target.north - craft->at.north);
  craft->battery -= left > 0 ? 0.01 : 0.005;
  if (tick >= GUST_TICK && tick < GUST_TICK + GUST_TICKS) craft->at.north -= 5;
}

/* All that a reboot wipes. */
typedef struct {
  survey_state shield;
  place leg_start;
  uint8_t target;
  int item;       /* Of the lap: the one that the planner wants. */
  int hold_until; /* The tick at which a step that stays is over. */
} autopilot;

static uint8_t nearest_waypoint(place at) {
  uint8_t best = 0;
  for (uint8_t code = 1; code < WAYPOINTS; ++code) {
    if (between(at, waypoints[code]) < between(at, waypoints[best])) best = code;
  }
  return best;
}

static void boot(autopilot* pilot, place at) {
  *pilot = (autopilot){.leg_start = at, .target = nearest_waypoint(at)};
  survey_init(&pilot->shield);
}

static double off_its_leg(const autopilot* pilot, place at) {
  const place a = pilot->leg_start;
  const place b = waypoints[pilot->target];
  if (between(a, b) < 1) return between(at, b);
  return fabs((b.east - a.east) * (at.north - a.north) - (b.north - a.north) * (at.east - a.east)) /
         between(a, b);
}

/* One step of the shield. False once the shield has brought the vehicle home. */
static bool choose_leg(autopilot* pilot, const vehicle* craft, int tick, FILE* log) {
  const uint8_t here = nearest_waypoint(craft->at);
  if (here == lap[pilot->item]) pilot->item = (pilot->item + 1) % LAP;
  const survey_in in = {.here = here, .battery = (uint8_t)craft->battery, .loc = lap[pilot->item]};
  survey_out out;
  survey_step(&pilot->shield, &in, &out);

  pilot->leg_start = craft->at;
  pilot->target = out.loc_safe;
  pilot->hold_until = out.loc_safe == here ? tick + HOLD_TICKS : 0;
  printf("%4d s %3d %%  %s to %s", tick / TICKS_PER_SECOND, in.battery, waypoints[here].name,
         waypoints[out.loc_safe].name);
  if (out.deviating) printf(", in place of %s", waypoints[in.loc].name);
  puts(out.assumption_broken ? "  (not as assumed)" : "");
  fprintf(log, "%s,%d,%s\n", waypoints[here].name, in.battery, waypoints[in.loc].name);
  return !(out.deviating && here == SURVEY_LOC_HOME && out.loc_safe == here);
}

static FILE* open_log(const char* name) {
  FILE* log = fopen(name, "w");
  if (log) fputs("here,battery,loc\n", log);
  return log;
}

int main(void) {
  FILE* logs[] = {open_log("boot1.csv"), open_log("boot2.csv")};
  if (!logs[0] || !logs[1]) {
    perror("cannot write the logs");
    return 1;
  }
  vehicle craft = {waypoints[SURVEY_LOC_HOME], 95};
  autopilot pilot;
  boot(&pilot, craft.at);
  double clearance = HUGE_VAL;
  int tick = 0;
  for (; tick < LAST_TICK && craft.battery > 0; ++tick) {
    if (tick == GUST_TICK) printf("%4d s  a gust\n", tick / TICKS_PER_SECOND);
    if (tick == REBOOT_TICK) {
      printf("%4d s  a reboot\n", tick / TICKS_PER_SECOND);
      boot(&pilot, craft.at);
    }
    /* The shield knows only waypoints, so a vehicle that is blown off makes for the nearest. */
    if (off_its_leg(&pilot, craft.at) > off_course) {
      pilot.leg_start = craft.at;
      pilot.target = nearest_waypoint(craft.at);
    }
    const bool is_there = between(craft.at, waypoints[pilot.target]) < 1;
    if (is_there && tick >= pilot.hold_until &&
        !choose_leg(&pilot, &craft, tick, logs[tick >= REBOOT_TICK])) {
      puts("landed at home");
      break;
    }
    fly_for_a_tick(&craft, waypoints[pilot.target], tick);
    clearance = fmin(clearance, between(craft.at, mast) - mast_radius);
  }
  printf("ticks: %d\nbattery left: %.0f %%\nclear of the circle by: %.0f m\n", tick, craft.battery,
         clearance);
  return (fclose(logs[0]) | fclose(logs[1])) != 0;
}
