// Holds the symbolic engine against the explicit one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shieldsynth::test {

struct Tally {
  int refused = 0;
  int unrealizable = 0;
  int solved = 0;
  int with_tests = 0;
  int with_fewer_fallback_rules = 0;
};

/// Requires the same verdict and fallback rules, and the same wrong and illegal letters in each
/// reachable state. Of an unrealizable specification it checks the conflict and the play.
void require_agreement(const std::vector<std::string>& texts, Tally& tally);

}  // namespace shieldsynth::test
