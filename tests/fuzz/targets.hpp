// What the fuzzer feeds, and what replays its findings.
#pragma once

#include <string>
#include <string_view>

namespace shieldsynth::test {

/// Gives `bytes` to the named target. Bad input and limits are fine; it throws on anything else,
/// such as an internal error or a shield that the checker refutes.
void fuzz(std::string_view target, const std::string& bytes);

}  // namespace shieldsynth::test
