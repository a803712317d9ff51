// A finished shield: what it enforces, what is promised for each part, and its circuit.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "shieldsynth/plan/engines.hpp"

namespace shieldsynth {

/// Rules that were solved together.
struct ShieldPart {
  /// With its latches as inputs. It may lack the signals that it does not read.
  Specification specification;
  Engine engine = Engine::explicit_states;
  /// Of the explicit engine alone. Alike parts share one, which then has the names of the first.
  std::shared_ptr<const ExplicitShield> tables;
  /// The part's own, likewise shared. Any input after its signals says that another part has met a
  /// broken assumption. A pairwise part comes last, and has the circuit of the whole, with latches
  /// as inputs.
  std::shared_ptr<const ShieldCircuit> circuit;
  /// Of the explicit engine. A part that takes restarts has these, and no `tables`.
  std::optional<Figures> figures;
  std::vector<std::size_t> fallback;  ///< Indices of the part's rules.
};

struct Shield {
  Specification specification;
  Kind kind = Kind::admissible;
  std::optional<unsigned> k;  ///< The parts' greatest. None if unbounded, and if permissive.
  std::optional<unsigned> l;  ///< The parts' greatest, in an admissible shield alone.
  std::vector<std::string> fallback;  ///< The rules that hold even after a broken assumption.
  std::vector<ShieldPart> parts;
  ShieldCircuit circuit;

  /// Whether its last part gives the vehicles of a fleet their right of way.
  [[nodiscard]] bool is_pairwise() const {
    return !parts.empty() && parts.back().engine == Engine::pairwise;
  }
};

}  // namespace shieldsynth
