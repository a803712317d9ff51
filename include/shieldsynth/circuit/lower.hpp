// From words to gates.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// A table of up to this many branches has its don't-cares filled for each bit on its own, which is
/// slower and gives fewer gates.
inline constexpr std::size_t kSmallLookup = 4000;

struct Lowered {
  /// Its signals are the module's inputs, and nothing is `corrected`. It has a latch for each bit
  /// of each register, in order, which holds that bit inverted if the bit starts at 1. Sums and
  /// comparisons ripple up from bit 0.
  Netlist netlist;
  /// By word, bit 0 first. Empty for a computed word that the results do not depend on.
  std::vector<std::vector<Literal>> bits;
};

/// Throws `Status::limit` if one of the words is a search.
void require_gates(const ir::Module& module, std::span<const ir::Id> words);

/// Gates for `results`, and for the next value of each register that those depend on.
Lowered lower(const ir::Module& module, std::span<const ir::Id> results, const Context& context,
              std::size_t small_lookup = kSmallLookup);

/// Gates that behave as the circuit does from every reachable state, and none that no port needs.
Netlist lower(const ShieldCircuit& circuit, const Context& context,
              std::size_t small_lookup = kSmallLookup);

}  // namespace shieldsynth
