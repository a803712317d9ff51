// Cuts real signals into the cases that their comparisons tell apart.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth::language {

inline constexpr std::size_t kMaxRealCases = 4096;
/// Of one output. The cells grow with its square.
inline constexpr std::size_t kMaxOutputThresholds = 64;
inline constexpr unsigned kMaxRealCodeBits = 20;

/// `constant + factors[0] * x[0] + ... < 0`, or `<= 0`.
struct Inequality {
  std::vector<Rational> factors;
  Rational constant;
  bool is_strict = true;
};

/// A strict inequality, and how doubles decide it.
struct InputComparison {
  Inequality exact;
  RealTest test;
};

struct InputCases {
  std::vector<RealTest> tests;
  std::vector<std::vector<double>> examples;
  std::vector<std::vector<bool>> truths;  ///< By case, and then by comparison.
};

/// The combinations of answers that some real numbers give, decided exactly. The comparisons are
/// asked in their order. Nothing if they are too many. Throws what `Rational` throws.
std::optional<InputCases> cases_of_inputs(std::span<const InputComparison> comparisons,
                                          std::size_t inputs, const Context& context);

/// Fills the cells, the cases and `nan_code`, and gives the code of each threshold. Those ascend,
/// 0 is among them, and there is a double between any two. Nothing if the codes would be too wide.
std::optional<std::vector<std::int64_t>> place_output(std::span<const Rational> thresholds,
                                                      RealForm& form);

/// After that of 0 come two codes that are never sent. The first is a NaN's; with the second out
/// of the way, 0 is nearer to it than any other.
inline constexpr std::int64_t kCodesAfterZero = 2;

}  // namespace shieldsynth::language
