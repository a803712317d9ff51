#include "expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "limits.hpp"

namespace shieldsynth::language {

void Expression::add(Expression operand, const Reporter& reporter) {
  height = std::max(height, operand.height + 1);
  if (height > kMaxHeight) {
    reporter.refuse(mark,
                    fmt::format("operators are nested deeper than the limit of {}", kMaxHeight));
  }
  operands.push_back(std::move(operand));
}

}  // namespace shieldsynth::language
