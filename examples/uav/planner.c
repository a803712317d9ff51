/* Surveys an island by shortest paths. The planner knows the legs, but nothing of zones or
 * batteries; its shield does. It logs what it commanded and what was flown, as traces. */
#include <stdio.h>

#include "chart.h"  /* The shield of the map alone, which here only says what the legs are. */
#include "shield.h" /* The shield of the map and the mission's rules. */

static const char* const names[] = {
    [SHIELD_LOC_BASE] = "base",     [SHIELD_LOC_QUAY] = "quay",
    [SHIELD_LOC_DUNES] = "dunes",   [SHIELD_LOC_RIDGE] = "ridge",
    [SHIELD_LOC_RUNWAY] = "runway", [SHIELD_LOC_MARSH] = "marsh",
    [SHIELD_LOC_FARM] = "farm",     [SHIELD_LOC_BRIDGE] = "bridge",
    [SHIELD_LOC_POINT] = "point",   [SHIELD_LOC_MAST] = "mast",
    [SHIELD_LOC_CLIFFS] = "cliffs", [SHIELD_LOC_STACK] = "stack",
    [SHIELD_LOC_SKERRY] = "skerry", [SHIELD_LOC_LIGHTHOUSE] = "lighthouse",
    [SHIELD_LOC_MEADOW] = "meadow", [SHIELD_LOC_TURBINE] = "turbine"};
enum { WAYPOINTS = sizeof names / sizeof *names, BATTERY_WARNING_STEP = 8 };

static const uint8_t survey[] = {SHIELD_LOC_MARSH,   SHIELD_LOC_STACK,  SHIELD_LOC_SKERRY,
                                 SHIELD_LOC_TURBINE, SHIELD_LOC_BRIDGE, SHIELD_LOC_BASE};

/* The first waypoint on a shortest path to `goal`: a breadth-first search on copies of the state.
 */
static uint8_t next_towards(const chart_state* start, uint8_t goal) {
  struct {
    chart_state state;
    uint8_t first;
  } queue[WAYPOINTS + 1] = {{*start, 0}};
  bool seen[WAYPOINTS] = {false};
  for (int head = 0, tail = 1; head < tail; ++head) {
    for (uint8_t to = 0; to < WAYPOINTS; ++to) {
      const chart_in leg = {.loc = to};
      chart_out ignored;
      if (seen[to] || !chart_allows(&queue[head].state, &leg)) continue;
      seen[to] = true;
      queue[tail].state = queue[head].state;
      queue[tail].first = head == 0 ? to : queue[head].first;
      if (to == goal) return queue[tail].first;
      chart_step(&queue[tail++].state, &leg, &ignored);
    }
  }
  return goal;
}

int main(void) {
  FILE* commanded = fopen("commanded.csv", "w");
  FILE* flown = fopen("flown.csv", "w");
  if (!commanded || !flown) {
    perror("cannot write the logs");
    return 1;
  }
  fputs("battery_low,loc\n", commanded);
  fputs("battery_low,loc\n", flown);

  chart_state belief;
  shield_state shield;
  chart_init(&belief);
  shield_init(&shield);
  int corrections = 0;
  const size_t last = sizeof survey / sizeof *survey - 1;
  size_t visited = 0;
  bool landed = false;
  for (int step = 1; !landed; ++step) {
    const chart_in plan = {.loc = next_towards(&belief, survey[visited])};
    chart_out ignored;
    chart_step(&belief, &plan, &ignored);
    if (plan.loc == survey[visited] && visited < last) ++visited;

    /* These three lines are all that the shield asks of flight software. */
    const shield_in in = {.battery_low = step == BATTERY_WARNING_STEP, .loc = plan.loc};
    shield_out out;
    shield_step(&shield, &in, &out);

    landed = visited == last && out.loc_safe == survey[last];
    corrections += out.deviating;
    printf("%2d  %s", step, names[out.loc_safe]);
    if (out.deviating) printf(", in place of %s", names[in.loc]);
    puts(in.battery_low ? "  (battery low)" : "");
    fprintf(commanded, "%d,%s\n", in.battery_low, names[in.loc]);
    fprintf(flown, "%d,%s\n", in.battery_low, names[out.loc_safe]);
  }
  printf("corrections: %d\n", corrections);
  return (fclose(commanded) | fclose(flown)) != 0;
}
