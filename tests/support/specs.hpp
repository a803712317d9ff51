// Specifications and shields from text, for tests.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth::test {

/// Reads the texts as the files `spec1`, `spec2` and so on. Throws what the reader throws.
Specification parse(const std::vector<std::string>& texts, const LoadOptions& options = {});

Specification load(const std::vector<std::string>& paths, const LoadOptions& options = {});

/// Throws if there is no shield.
Shield shield_of(const Specification& specification, Kind kind = Kind::admissible);

/// None if the rules are unrealizable, the kind does not exist or the assumptions are refused.
std::optional<Shield> shield_if_any(const Specification& specification, Kind kind);

}  // namespace shieldsynth::test
