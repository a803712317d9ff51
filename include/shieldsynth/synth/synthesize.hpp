// The pipeline: from a specification to a shield.
#pragma once

#include <optional>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct SynthesisOptions {
  Kind kind = Kind::admissible;
  std::optional<unsigned> max_k;  ///< Not with a permissive shield.
  std::optional<bool> split;      ///< None to let the specification and its size decide.
  Engine engine = Engine::automatic;
  bool status_flags = true;  ///< Without them the outputs are the same, from less logic.
  bool rule_flags = false;
};

struct Synthesis {
  Status status = Status::ok;  ///< `ok`, `unrealizable` or `no_bound`.
  std::optional<Shield> shield;
};

/// Throws `Error`.
Synthesis synthesize(const Specification& specification, const SynthesisOptions& options,
                     const Context& context);

/// The shield that is one explicit part.
Shield whole_shield(ExplicitShield tables);

}  // namespace shieldsynth
