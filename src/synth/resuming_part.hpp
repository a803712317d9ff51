// The circuit of a part whose shield resumes after a broken assumption.
//
// Around either engine stand the part's observers, and three words that read no output:
//
//     breach     = !failed && this input breaks an assumption
//     restarts   = failed || breach                       what is owed lapses before the step
//     falls_back = restarts && the input has no answer    and `failed` is its last value
//
// While `falls_back` is high, the correction keeps the fallback rules and makes for a restart.
// Otherwise it keeps all rules; or for the explicit engine, `reloaded_rules.hpp` does.
#pragma once

#include <string_view>

#include "solved_part.hpp"

namespace shieldsynth {

// All parts restart together, and fail together. So where others assume too, the circuit has two
// more inputs, for whether any part has these flags high. Neither flag reads them.
inline constexpr std::string_view kBreach = "breach";
inline constexpr std::string_view kCannotRestart = "cannot_restart";

/// Whether a restart changes anything for the part.
bool takes_restarts(const Specification& part, const SynthesisOptions& options, bool others_assume);

SolvedPart solve_resuming_part(const Specification& part, const SynthesisOptions& options,
                               bool others_assume, const Context& context);

}  // namespace shieldsynth
