// Holds two ways of writing some rules equal.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

/// Each is the arguments that name a specification. A shield of either must be proved against the
/// other: it then lets through all that the other allows, and nothing else.
inline void check_same_rules(const Scratch& scratch, std::vector<std::string> one,
                             std::vector<std::string> other) {
  for (int turn = 0; turn < 2; ++turn, std::swap(one, other)) {
    std::vector<std::string> build = one;
    build.insert(build.end(), {"--kind", "permissive", "--no-status", "-o", "same.aig"});
    const Outcome built = scratch.shieldsynth(build);
    INFO(one[0] << " against " << other[0] << "\n" << built.err);
    REQUIRE(built.code == 0);
    std::vector<std::string> verify{"verify", "--shield", "same.aig"};
    verify.insert(verify.end(), other.begin(), other.end());
    const Outcome judged = scratch.shieldsynth(verify);
    CHECK_CONTAINS(judged.out + judged.err, "Proved");
  }
}

}  // namespace shieldsynth::test
