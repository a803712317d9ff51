// Specifications and shields from text, for tests.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/spec/load.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth::test {

/// Reads the texts as the files `spec1`, `spec2` and so on. Throws what the reader throws.
Specification read_specification(const std::vector<std::string>& texts,
                                 const LoadOptions& options = {});
/// The same, with an automaton for each rule.
RuleAutomata parse(const std::vector<std::string>& texts, const LoadOptions& options = {});

RuleAutomata load(const std::vector<std::string>& paths, const LoadOptions& options = {});

/// Throws if there is no shield.
ExplicitShield shield_of(const RuleAutomata& specification, Kind kind = Kind::admissible);

/// None if the rules are unrealizable, the kind does not exist or the assumptions are refused.
std::optional<ExplicitShield> shield_if_any(const RuleAutomata& specification, Kind kind);

/// The shield that is one explicit part.
Shield whole_shield(ExplicitShield tables);

/// True if some point of the move, its ends included, is in the zone.
bool touches(const Zone& zone, Code from, Code to);

}  // namespace shieldsynth::test
