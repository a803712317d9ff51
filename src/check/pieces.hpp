// Cuts a circuit into one piece for each part of the specification, so that proofs cost their sum.
//
// A part's piece is all that its corrected outputs depend on, now or later. It must read no other
// part's signal. A status flag is taken apart as a disjunction, and each piece gets the disjuncts
// that read its signals; if each piece's share is truthful, so is the flag.
//
// One wire does tie the parts of a right shield together: `assumption_broken`. A piece is cut off
// there. In its place it gets its own share, or a new input that stands for a breach elsewhere, and
// its part gets the assumption that this input is low. The piece whose assumption breaks first is
// thus proved to raise the wire and keep it high, and the others to cope whenever it rises.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bench.hpp"

namespace shieldsynth::check {

struct Piece {
  Specification part;
  Subject subject;
  std::vector<std::size_t> extras;  ///< The place of each among those of the whole.
};

class Cutter {
 public:
  /// The specification has no latches. All three must outlive the cutter.
  Cutter(const Specification& whole, const std::vector<Specification>& parts,
         const Subject& subject);

  /// None if the circuit does not fall apart so. Linear in the piece.
  [[nodiscard]] std::optional<Piece> piece(std::size_t part) const;

  /// A refutation of a piece as one of the whole, in which the design makes no other misstep. There
  /// must be no assumption outside the part.
  [[nodiscard]] Refutation widened(const Piece& piece, Refutation refutation) const;

 private:
  [[nodiscard]] std::vector<std::size_t> owners_of(Literal disjunct, bool stops_at_cut) const;
  [[nodiscard]] Literal share_of(std::size_t flag, std::size_t part, Copy& copy, Graph& to) const;
  void cut_at_broken_flag(std::size_t part, Literal elsewhere, Copy& copy, Subject& cut) const;
  void add_flags(std::size_t part, Copy& copy, Subject& cut) const;
  bool add_leaves(const Copy& copy, Piece& piece) const;

  const Specification& whole_;
  const std::vector<Specification>& parts_;
  const Subject& subject_;
  std::map<std::string, std::size_t> signals_;
  std::map<std::string, std::size_t> rule_flags_;
  std::vector<std::size_t> status_flags_;
  std::optional<std::size_t> broken_flag_;
  std::vector<std::size_t> controls_;              ///< The extra inputs that reset or enable.
  std::vector<std::vector<std::size_t>> readers_;  ///< By signal: the parts that have it.
  HashMap<std::uint32_t, std::size_t> signal_of_net_;
  HashMap<std::uint32_t, std::size_t> extra_of_net_;
  HashMap<std::uint32_t, std::size_t> register_of_net_;
  std::map<std::pair<std::size_t, std::size_t>, Wires> shares_;  ///< By flag and part.
  bool are_flags_shared_out_ = true;
};

/// Equal for two pieces that differ only in their names.
std::string likeness_of_piece(const Piece& piece);

}  // namespace shieldsynth::check
