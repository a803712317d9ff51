// The least that a shield must remember besides its true state.
#pragma once

#include <optional>
#include <vector>

#include "shield_walk.hpp"

namespace shieldsynth {

/// Configurations with one true state that behave alike are merged, and those left are labelled.
struct Memory {
  /// What the shield does under one label in one true state, as functions of the letter.
  struct Row {
    std::uint32_t label;
    Correction correction;
    Node next_label;
    Node recovering;
    Node misstep;  ///< Does not care in fail-safe mode.
    bool fail_safe;
  };

  std::vector<std::vector<Row>> rows;  ///< By true state, in order of label. The first label is 0.
  unsigned width = 0;
  bool has_flags = false;
};

/// Explores the whole walk. With `flags`, configurations that raise different ones stay apart.
Memory memory_of(const Game& game, const Strategy& strategy, Menus& menus, bool flags);

}  // namespace shieldsynth
