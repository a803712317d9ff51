// The states that a design which erred once may believe it is in, as whole sets.
#pragma once

#include <vector>

#include "referee.hpp"

namespace shieldsynth::check {

/// Its diagrams have the leaves of a referee's, with the number of a set in place of a state:
/// `kIllegal` where the input is legal for no member, and else `kWrong` where none allows the
/// letter.
class Beliefs {
 public:
  /// Both must outlive this object.
  Beliefs(const Alphabet& alphabet, const Referee& referee);

  std::uint32_t only(std::uint32_t state) { return sets_.intern({&state, 1}); }
  /// From a letter to the successors of the members that allow it.
  Node plausible_steps(std::uint32_t set);
  /// From an input to the successors of `state` under any output.
  Node after_misstep(std::uint32_t state);

 private:
  Node united(Node a, Node b);

  const Alphabet& alphabet_;
  const Referee& referee_;
  ListInterner<std::uint32_t> sets_;
  HashMap<std::uint32_t, Node> steps_;
  Diagrams::Operation as_sets_;
  Diagrams::Operation unite_;
  Diagrams::Operation any_output_;
};

}  // namespace shieldsynth::check
