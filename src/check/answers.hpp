// What a circuit answers in each of its states, as diagrams over the design's letter.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "machine.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/check/prove.hpp"

namespace shieldsynth::check {

/// A cycle in the letters of the alphabet.
struct Move {
  Letter design;
  Letter corrected;
  std::vector<Code> extras;
  bool in_reset = false;
  bool is_step = true;
};

/// States are those of a `Machine`.
class Answers {
 public:
  /// The alphabet must outlive this object.
  Answers(const Alphabet& alphabet, const Netlist& netlist, LetterMethod method);
  Answers(const Answers&) = delete;
  Answers& operator=(const Answers&) = delete;

  /// Has the next state at its leaves.
  Node next(std::uint32_t state) { return entry(state).next; }
  /// Its leaves have a bit for each flag of the netlist.
  Node flags(std::uint32_t state) { return entry(state).flags; }
  /// The Boolean function that holds where some output is changed.
  Node deviation(std::uint32_t state) { return corrections_[entry(state).correction].deviation; }
  /// A diagram over the corrected letter, as one over the design's.
  Node on_corrected(std::uint32_t state, Node diagram);
  /// The letter that the circuit sends in place of the cycle's `design`.
  Letter corrected(std::uint32_t state, const Move& cycle);

 private:
  struct Entry {
    Node next;
    Node flags;
    std::uint32_t correction;
  };
  /// States that differ only in their successors share one.
  struct Correction {
    Node deviation;
    Diagrams::Operation substitute;
  };

  Entry entry(std::uint32_t state);
  Node substituted(std::uint32_t correction, Node diagram);

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Cone cone_;
  std::unique_ptr<Machine> machine_;
  std::vector<SignalBit> output_bits_;
  std::vector<std::size_t> first_output_bit_;  ///< By signal.
  std::vector<std::optional<Entry>> entries_;
  ListInterner<Node> functions_;  ///< By correction: one for each output bit.
  std::vector<Correction> corrections_;
};

}  // namespace shieldsynth::check
