// A shield's circuit, made ready for a programming language.
#pragma once

#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// The words that hold one value, the lowest first.
using Limbs = std::vector<ir::Id>;

/// No table has a don't-care or a read that it does not use, and every name starts with a letter.
struct SoftwareCircuit {
  ir::Module module;
  std::vector<Limbs> signals;    ///< The module's inputs.
  std::vector<Limbs> corrected;  ///< For each output, in order.
  ir::Id allowed{};
  std::vector<Flag> flags;

  /// The corrected outputs, and then the flags.
  [[nodiscard]] std::vector<ir::Id> ports() const;
};

/// For a language whose numbers have any size.
inline constexpr unsigned kOneLimb = 1U << 30U;

/// Cuts each word into limbs of `limb_bits`, which is at least 64. Without `status` the status
/// flags are left out.
SoftwareCircuit software_circuit(const ShieldCircuit& circuit, bool status, unsigned limb_bits,
                                 const Context& context);

}  // namespace shieldsynth
