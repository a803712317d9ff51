// The pipeline: from a specification to a shield.
//
//     Specification -> parts -> an engine for each -> a circuit for each -> one ShieldCircuit
//
// `synthesize.cpp` has those steps. Parts are solved side by side, and alike ones once. What ties
// their circuits is small: a broken assumption sends each part to its fallback rules, a flag is
// high when any part's is, and a latch watches the missteps of all (`joining.cpp`).
#pragma once

#include <optional>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Where the whole has more states than this, a shield with a monitor is split unasked.
inline constexpr std::size_t kMostUnsplitStates = 50'000;

struct SynthesisOptions {
  Kind kind = Kind::admissible;
  std::optional<unsigned> max_k;  ///< Not with a permissive shield.
  std::optional<bool> split;      ///< None to let the specification and its size decide.
  Engine engine = Engine::automatic;
  bool status_flags = true;  ///< Without them the outputs are the same, from less logic.
  bool rule_flags = false;
  bool joint_fleets = false;  ///< Takes `separate` as any other rule; see `fleets.hpp`.
  /// On a larger map, a shield of the symbolic engine may find the way as it runs.
  std::size_t most_tabled_waypoints = 4096;
  bool in_fleet = false;  ///< Right of way is planned on gates and tables, so no map is searched.
};

/// The first part that has no shield.
struct FailedPart {
  Specification specification;
  Engine engine = Engine::explicit_states;
  /// With `no_bound`: its automata, and what the explicit engine found.
  std::optional<RuleAutomata> automata;
  ExplicitSynthesis found;
};

struct Synthesis {
  Status status = Status::ok;  ///< `ok`, `unrealizable` or `no_bound`.
  std::optional<Shield> shield;
  std::optional<FailedPart> failed;
};

/// Throws `Error`.
Synthesis synthesize(const Specification& specification, const SynthesisOptions& options,
                     const Context& context);

/// What `synthesize` solves one at a time: the parts, or else the whole as one part.
std::vector<Specification> parts_to_solve(const Specification& specification,
                                          const SynthesisOptions& options, const Context& context);

}  // namespace shieldsynth
