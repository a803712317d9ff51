// Holds the product's shield against the plain solver, on every reachable state and letter.
#pragma once

#include <array>
#include <string>

#include "plain/solver.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::test {

struct CrossCheck {
  std::string mismatch;  ///< The first difference, after the shortest trace to it; or empty.
  Status status = Status::ok;
  // What the shield was seen to do, so that a test can tell that its cases are varied.
  std::array<bool, 3> chose_in_tier{};
  bool reached_fail_safe = false;
  bool reached_fallback = false;
};

/// Synthesizes with and without status flags, and compares the status, the figures, the fallback
/// rules, and the answers of the circuit and of its gates. `arena` is that
/// of `specification`. Throws `plain::TooLarge`, before any synthesis, past the options' limit.
/// With `as_if_large`, the shield with flags is built by the methods for large games.
CrossCheck cross_check(const RuleAutomata& specification, const plain::Arena& arena, Kind kind,
                       const plain::Options& options = {}, bool as_if_large = false);

}  // namespace shieldsynth::test
