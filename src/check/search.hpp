// The breadth-first search of a circuit and its referees side by side.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "answers.hpp"
#include "referee.hpp"

namespace shieldsynth::check {

/// The flags of the netlist that is searched, in order.
enum Probe : std::uint8_t {
  kImpossible,         ///< Such a cycle is left out.
  kFailsWhileAssumed,  ///< A claim fails, if no assumption is broken.
  kFailsOnceBroken,    ///< A claim fails, if one is.
  kLate,               ///< Some goal is overdue.
  kWhole,              ///< The step may be in a loop, though the referee finds its input illegal.
  kProbes,             ///< The flags from this one on are `GoalWatch::marks`.
};

/// A probe has shown that a claim fails.
struct Alarm {
  bool is_broken = false;
  bool operator==(const Alarm&) const = default;
};

using Failure = std::variant<Property, Alarm>;

struct SearchResult {
  std::optional<Failure> failure;
  std::vector<Move> moves;  ///< A shortest run to the failure.
  std::size_t states = 0;
  // With `Property::goal`: which one, and the move from which they can repeat for ever.
  std::size_t goal = 0;
  std::size_t loop_start = 0;
};

/// Neither referee may be empty.
SearchResult search(const Alphabet& alphabet, const Candidate& candidate, const Referee& referee,
                    const Referee& fallback, const ProofOptions& options, std::size_t goals,
                    std::size_t most_states);

}  // namespace shieldsynth::check
