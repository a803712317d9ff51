// One small specification for each way in which a run can end.
#pragma once

namespace shieldsynth::test {

inline constexpr const char* kDeadlineRules =
    "const N = 1\ninput ask\noutput give\nrule soon: always ask -> within[N] give\n";
inline constexpr const char* kImpossibleRules = "input i\noutput o\nrule hope: never i\n";
inline constexpr const char* kMalformedRules = "output o\nrule typo: never p\n";
/// A delay line, which needs far more time and memory than any test gives it.
inline constexpr const char* kHugeRules = "input i\noutput o\nrule echo: always i <-> next[21] o\n";

}  // namespace shieldsynth::test
