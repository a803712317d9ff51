// What the page needs to give the simulator's reasons: the answers of a `PartTracker`, made ahead.
//
// A watcher follows a part's run, and is an automaton or a module. A question is `[watcher]`, which
// asks whether the automaton refuses a letter, or `[watcher, word]`. One that was too large is
// null.
//
//     rules, assumptions   by index: whether the letter breaks it
//     foreseen             by assumption: whether the letter makes its breach certain
//     wrong                whether the design's output is wrong; absent if each changed one is
//     games, fallback      `{rules, question}`: whether the letter loses the game of those written
//                          rules, before and after a broken assumption; the smallest sets first
#pragma once

#include <nlohmann/json.hpp>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Sets `parts`, and `trackers`, of which alike parts share one. Their size and work are bounded.
void add_watchers(nlohmann::json& data, const Shield& shield, const Context& context);

}  // namespace shieldsynth
