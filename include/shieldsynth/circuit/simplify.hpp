// Spends a circuit's don't-cares on smaller diagrams.
#pragma once

#include "shieldsynth/circuit/circuit.hpp"
#include "shieldsynth/diagrams/dont_cares.hpp"

namespace shieldsynth {

/// The look-up's diagram in `diagrams`, with the variable `i` for `reads[i]`.
/// Its leaves keep only the bits of `mask`.
Node diagram_of(const Lookup& lookup, Diagrams& diagrams, std::uint32_t mask = UINT32_MAX);

/// Sets the look-up's `root`, `branches` and `reads` from a diagram. `source` gives the bit that a
/// variable stands for.
void set_diagram(Lookup& lookup, Diagrams& diagrams, Node root,
                 const std::function<WordBit(Variable)>& source);

/// The same behaviour from every reachable state, with no `kDontCare` leaf and with no look-up or
/// register that the ports, `allowed` and `misstep` do not need: the form that software runs.
Circuit simplified(const Circuit& circuit, const Context& context);

}  // namespace shieldsynth
