// A conjunction that is kept in pieces, so that each variable is quantified as soon as it can be.
#pragma once

#include <vector>

#include "shieldsynth/bdd/bdd.hpp"

namespace shieldsynth::symbolic {

using bdd::Bdd;

class Conjunction {
 public:
  Conjunction() = default;
  /// Joins neighbours while they stay small.
  Conjunction(std::vector<Bdd> conjuncts, const std::vector<bdd::Variable>& quantified);

  [[nodiscard]] const std::vector<Bdd>& pieces() const { return pieces_; }
  /// `f` and the conjunction, for some value of the quantified variables.
  [[nodiscard]] Bdd for_some(Bdd f) const;

 private:
  std::vector<Bdd> pieces_;
  std::vector<Bdd> last_read_;  ///< By piece: the quantified variables that no later one reads.
};

}  // namespace shieldsynth::symbolic
