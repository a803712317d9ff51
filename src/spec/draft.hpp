// What a reader makes of a file before the signals of all files, and their order, are known.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

struct RuleDraft {
  Rule rule;  ///< All but the automaton.
  bool is_assumption = false;
  bool may_be_renamed = false;  ///< Its name is only that of its file.
  /// May throw `Error`.
  std::function<Automaton(const Alphabet&)> compile;
};

/// A hint that diagrams stay small if two signals lie close together in the variable order.
struct Affinity {
  std::string first;
  std::string second;
  double weight = 1;      ///< 1 for a pair that is tested alone, less as part of a larger test.
  bool compared = false;  ///< Their values are compared, so their bits may need to alternate.
};

struct Draft {
  std::vector<Signal> signals;  ///< In order of declaration.
  std::vector<RuleDraft> rules;
  std::vector<Affinity> affinities;
  std::vector<std::string> files;  ///< Those that it refers to.
  /// In order, the indices of the signals of which the file does not say who drives them.
  std::vector<std::size_t> undirected;
};

}  // namespace shieldsynth
