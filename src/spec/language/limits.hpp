// The sizes past which the language is refused with `Status::limit`. docs/language.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace shieldsynth::language {

inline constexpr std::size_t kMaxTextBytes = 16U << 20U;
inline constexpr std::size_t kMaxRules = 10'000;
/// Of brackets and operators in one formula, and of constants that are defined by constants.
inline constexpr unsigned kMaxNesting = 300;
/// Of any number, written or computed. A sum of two such numbers cannot overflow.
inline constexpr std::int64_t kMaxNumber = 1'000'000'000'000'000;
/// Of a bound, and of the steps of nested `next`s together.
inline constexpr std::int64_t kMaxBound = 1'000'000;
/// Names, numbers and operators of one formula, where `in`, `stable` and its kin repeat their
/// operand.
inline constexpr std::size_t kMaxTerms = 1'000'000;
inline constexpr unsigned kMaxPrevDepth = 16;

}  // namespace shieldsynth::language
