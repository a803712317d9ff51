// Puts the circuits of the parts side by side.
#pragma once

#include <span>

#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

struct PlacedPart {
  const Specification* part;
  /// The part that `circuit` was made for, and whose names it has: `part`, or one that is alike.
  const Specification* model;
  const ShieldCircuit* circuit;  ///< As in `SolvedPart`.
  std::span<const std::size_t> fallback;
};

/// Linear in the result.
ShieldCircuit joined(const Specification& specification, std::span<const PlacedPart> parts,
                     const SynthesisOptions& options, const Context& context);

}  // namespace shieldsynth
