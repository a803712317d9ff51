// A loop of states in which a goal is never met, though the run is fair.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::check {

/// A loop through states that all have the marks `always` and none of `never`, in which each mark
/// of `sometimes` shows. It starts at the lowest state that is on such a loop, and ends there too.
/// Linear in the edges, for each of `sometimes`.
std::optional<std::vector<std::uint32_t>> fair_loop(const Lists<std::uint32_t>& successors,
                                                    std::span<const std::uint32_t> marks,
                                                    std::uint32_t always, std::uint32_t never,
                                                    std::uint32_t sometimes);

}  // namespace shieldsynth::check
