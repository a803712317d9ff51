// The sizes past which the language is refused with `Status::limit`. docs/language.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "shieldsynth/base/bits.hpp"

namespace shieldsynth::language {

inline constexpr std::size_t kMaxTextBytes = 16U << 20U;
/// With the assumptions and preferences.
inline constexpr std::size_t kMaxRules = 100'000;
/// Of brackets in one formula, of loops, of defs, and of constants that are defined by constants.
inline constexpr unsigned kMaxNesting = 300;
/// Of the operators of one formula, with its defs written out.
inline constexpr unsigned kMaxHeight = 1000;
/// Of any number that is computed with. A sum of two such numbers cannot overflow.
inline constexpr Integer kMaxNumber = Integer{1} << 100U;
inline constexpr const char* kMaxNumberText = "2^100";
/// Of an integer signal, and of `bits` that count as a number.
inline constexpr unsigned kMaxIntegerBits = 64;
inline constexpr unsigned kMaxWordBits = 4096;
/// Of a bound, and of the steps of nested `next`s together.
inline constexpr Integer kMaxBound = Integer{1} << 48U;
inline constexpr const char* kMaxBoundText = "2^48";
/// Names, numbers and operators of one formula, where `in`, `stable` and its kin repeat their
/// operand.
inline constexpr std::size_t kMaxTerms = 1'000'000;
/// Those that loops and defs write out, in all formulas together.
inline constexpr std::size_t kMaxExpandedTerms = 5'000'000;
/// The rounds of all loops, the statements in those, and the elements of arrays, together.
inline constexpr std::size_t kMaxRepeats = 500'000;
/// The values of enumerations and the waypoints, counted again for each signal that has them.
inline constexpr std::size_t kMaxValueNames = 10'000'000;
/// Of one `separate`. All those statements together may have as many pairs as such a fleet.
inline constexpr std::size_t kMaxVehicles = 256;
inline constexpr unsigned kMaxPrevDepth = 16;

}  // namespace shieldsynth::language
