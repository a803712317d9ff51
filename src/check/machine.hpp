// A circuit as a state machine: for one state of its latches, what it does on every letter at once.
#pragma once

#include <memory>
#include <vector>

#include "cone.hpp"

namespace shieldsynth::check {

/// Diagrams over the letter and the extra inputs.
struct Behaviour {
  std::vector<Node> outputs;  ///< A Boolean function for each of `Cone::outputs`.
  Node next = kFalse;         ///< Its leaves are the numbers of states.
};

/// States are numbered as they are met, from 0 for the one at power-on.
class Machine {
 public:
  virtual ~Machine() = default;
  /// May be asked once for each state.
  virtual Behaviour behaviour(std::uint32_t state) = 0;
};

/// Latches are packed into words this wide, which fit a leaf.
inline constexpr std::size_t kLatchesPerWord = 30;

inline std::size_t latch_words(const Cone& cone) {
  return (cone.latches.size() + kLatchesPerWord - 1) / kLatchesPerWord;
}

inline constexpr std::size_t kMaxTableInputs = 16;

/// Simulates 512 pairs of a state and a letter at a time: for many gates and few letters. The cone
/// must outlive the machine and have at most `kMaxTableInputs`.
std::unique_ptr<Machine> table_machine(const Cone& cone, Diagrams& diagrams);

/// Makes a diagram for each gate that matters in the state: for many letters. The cone must outlive
/// the machine.
std::unique_ptr<Machine> diagram_machine(const Cone& cone, Diagrams& diagrams);

}  // namespace shieldsynth::check
