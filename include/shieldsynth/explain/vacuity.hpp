// Warnings about parts of a specification that have no effect, which are mostly slips.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/observe/rule_automata.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth {

/// By signal: whether a rule or an assumption depends on it. Linear in the automata. None if some
/// rule allows nothing at all, since what that spoke of is lost.
std::optional<std::vector<bool>> signals_read(const RuleAutomata& part);
std::vector<bool> signals_read(const Specification& part, const Observers& observers);

/// A part, and what one of the above says of it or of one that is alike.
struct PartReads {
  const Specification* part;
  const std::vector<bool>* read;
};

void warn_of_unused_signals(const Specification& whole, std::span<const PartReads> parts,
                            Diagnostics& warnings);

/// Waypoints that are never visited, triggers that never fire, and rules that restrict nothing. It
/// has indices, and so serves all parts that are alike.
struct Vacuity {
  struct Unvisited {
    std::size_t signal = 0;
    std::vector<Code> waypoints;
    bool is_complete = true;  ///< False if the way to some waypoint took more than its effort.
  };
  /// A few rules that, with the assumptions, make it so. None if it is so whatever the signals do.
  using Cause = std::optional<RuleIndices>;
  struct DeadTrigger {
    std::size_t rule = 0;
    std::size_t trigger = 0;
    Cause cause;
  };
  struct IdleRule {
    std::size_t rule = 0;
    Cause cause;
  };

  std::vector<Unvisited> unvisited;
  std::vector<DeadTrigger> dead_triggers;
  std::vector<IdleRule> idle_rules;  ///< All of them can be dropped at once.
  RuleIndices unchecked;             ///< A question about each of these took more than its effort.
};

/// `minimal` is the composition of the whole part, and not empty. For n rules this costs about
/// log n compositions, and a few for each finding. Each is added at once, so it outlasts a limit.
void find_vacuity(const RuleAutomata& part, const Automaton& minimal, Vacuity& found);
/// The same within a fixed effort. `games` are those of the part, which must be realizable.
void find_vacuity(const Specification& part, const Observers& observers, RuleGames& games,
                  const Context& context, Vacuity& found);

void warn_of_vacuity(const Specification& part, const Vacuity& found, Diagnostics& warnings);

}  // namespace shieldsynth
