// Seeded random modules with every operator, and values to run them on.
#pragma once

#include <random>
#include <vector>

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::test {

/// Often 0, all ones, or one off those, so that comparisons go both ways.
Bits random_bits(std::mt19937_64& random, unsigned width);

/// Adds a few registers and about `count` words of up to 200 bits to a builder that has some
/// inputs. Returns the words made, from which results can be picked.
std::vector<ir::Id> add_random_words(std::mt19937_64& random, ir::Builder& builder, unsigned count);

}  // namespace shieldsynth::test
