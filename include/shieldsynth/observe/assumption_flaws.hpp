// Assumptions that no environment could be held to, which both engines refuse in the same words.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Where there are both, it is the first.
enum class AssumptionFlaw : std::uint8_t { none, reads_output, no_legal_input };

/// Throws `Status::error` if all its assumptions together have a flaw, and names as few as have it.
/// `flaw_of` is given indices, in order.
void refuse_flawed(const Specification& specification,
                   const std::function<AssumptionFlaw(const std::vector<std::size_t>&)>& flaw_of);

}  // namespace shieldsynth
