// Makes a diagram of a flat table.
#pragma once

#include <cstddef>
#include <vector>

#include "shieldsynth/diagrams/diagrams.hpp"

namespace shieldsynth {

/// The diagram that has `rows[code]`, where the code's top bit is the variable `first`.
inline Node by_code(Diagrams& diagrams, std::vector<Node> rows, Variable first, unsigned width,
                    Node otherwise) {
  rows.resize(std::size_t{1} << width, otherwise);
  for (Variable top = first + width; top-- > first; rows.resize(rows.size() / 2)) {
    for (std::size_t i = 0; i < rows.size() / 2; ++i) {
      rows[i] = diagrams.branch(top, rows[2 * i], rows[2 * i + 1]);
    }
  }
  return rows[0];
}

}  // namespace shieldsynth
