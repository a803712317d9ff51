// The nearest correction: from a set of outputs to a function of the design's output.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// A corrected output as a function of the letter: a diagram for each group of output bits.
using Correction = std::vector<Node>;

/// Of equally near outputs the least is taken, reading the bits in variable order. So the answer to
/// a letter depends on the outputs offered for it alone, however they were described.
class Nearest {
 public:
  Nearest(const Nearest&) = delete;
  Nearest& operator=(const Nearest&) = delete;
  virtual ~Nearest() = default;

  /// The output variables of each group, from the root down. A leaf holds the last as its bit 0.
  [[nodiscard]] const std::vector<std::vector<Variable>>& groups() const { return groups_; }

  /// The nearest output for which the Boolean `offered` holds; `kDontCare` at letters with none.
  virtual Correction correct(Node offered) = 0;
  /// The leaf of `diagram` at the corrected letter; any leaf where the correction does not care.
  virtual Node follow(Node diagram, const Correction& correction) = 0;
  /// Likewise, where the correction is among those `offered`.
  virtual Node is_among(Node offered, const Correction& correction) {
    return follow(offered, correction);
  }

 protected:
  explicit Nearest(std::vector<std::vector<Variable>> groups) : groups_(std::move(groups)) {}

 private:
  std::vector<std::vector<Variable>> groups_;
};

inline constexpr std::size_t kMostTableBits = 14;

/// Tries each output on each offered one. Needs the inputs first, and at most `kMostTableBits`.
std::unique_ptr<Nearest> nearest_by_table(const Alphabet& alphabet);
/// Minimizes over a second copy of the output variables. Takes any order and width.
std::unique_ptr<Nearest> nearest_by_diagram(const Alphabet& alphabet);
/// The same for a narrowed board, whose offers speak of both copies of the outputs (`sent.hpp`).
/// The outputs named by `priority` come first, and an enumeration's ties go towards its safe value.
std::unique_ptr<Nearest> steered_nearest(const Alphabet& alphabet,
                                         const std::vector<std::string>& priority);
/// The quicker of the first two for the edges of `automaton`.
std::unique_ptr<Nearest> make_nearest(const Alphabet& alphabet, const Automaton& automaton);

/// From the root down.
std::vector<Variable> output_variables(const Alphabet& alphabet);

/// By code of the design's: the distance from the valid code `corrected`.
std::vector<std::uint32_t> distances_from(const SignalType& type, Code corrected);

}  // namespace shieldsynth
