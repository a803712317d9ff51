// An output with named values as a chain of choices: `held ? before : late ? SLVERR : design`.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "cover.hpp"

namespace shieldsynth::correcting {

/// A word that the output may be given.
struct Option {
  ir::Id word{};
  Node taken = kFalse;  ///< That the output is that word.
  Node may = kFalse;    ///< Where that is a best answer.
  bool is_code = true;
};

struct Options {
  std::vector<Option> codes;  ///< One for each value.
  std::vector<Option> words;  ///< Others; the first is the design's.
};

struct Chain {
  std::vector<std::pair<Option, Cover>> links;  ///< The first whose cover holds is taken.
  Option otherwise;
  std::size_t cost = 0;
};

/// Makes a cover that is 1 on the first set and 0 on the second.
using CoverMaker = std::function<Cover(Node, Node)>;

/// The best of a few ways to order the options. Wherever some option may be taken, the chain's may.
Chain shortest_chain(Functions& functions, const Options& options, const CoverMaker& make);

}  // namespace shieldsynth::correcting
