// The part of a circuit that its outputs depend on, now or in a later cycle.
#pragma once

#include <vector>

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth::check {

/// Nets are numbered as in a `Netlist`: the constant, the inputs, the latches, the gates.
struct Cone {
  /// The diagram variable of each input, in order. Extra input `n` has the variable `n`.
  std::vector<Variable> inputs;
  std::vector<Literal> latches;  ///< The next value of each.
  std::vector<Gate> gates;
  /// The corrected bits, signal after signal and bit 0 first; then the flags.
  std::vector<Literal> outputs;

  [[nodiscard]] std::size_t first_latch() const { return 1 + inputs.size(); }
  [[nodiscard]] std::size_t first_gate() const { return first_latch() + latches.size(); }
  [[nodiscard]] std::size_t nets() const { return first_gate() + gates.size(); }
};

/// Linear in the gates.
Cone cone_of(const Netlist& netlist, const Alphabet& alphabet);

}  // namespace shieldsynth::check
