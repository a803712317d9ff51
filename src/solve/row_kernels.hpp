// The innermost loops of the solver, on whole rows of ranks.
#pragma once

#include "shieldsynth/solve/strategy.hpp"

namespace shieldsynth {

enum class Fold : std::uint8_t { greatest, least };

/// Sets each column of `result` to the greatest or least of that column in the given rows. Uses
/// AVX2 where the processor has it.
void fold_rows(Fold fold, const Ranks& ranks, std::span<const ChoiceId> rows,
               std::span<Rank> result);

}  // namespace shieldsynth
