// A formula or a value as it is written.
#pragma once

#include <cstdint>
#include <vector>

#include "reporter.hpp"

namespace shieldsynth::language {

enum class Form : std::uint8_t {
  name,
  number,
  truth,
  // Any number of operands, so that a long chain is no deep tree.
  set,
  sum,
  product,
  conjunction,
  disjunction,
  // Two operands.
  range,
  comparison,  ///< The operator is the mark.
  member,
  implication,
  equivalence,
  until,
  // One operand.
  minus,
  negation,
  prev,
  rose,
  fell,
  stable,
  always,
  never,
  eventually,
  next,
  within,
  throughout,
};

struct Expression {
  Form form = Form::name;
  Span text;  ///< All of it.
  Span mark;  ///< The operator, name or number.
  std::int64_t value = 0;
  std::vector<Expression> operands;  ///< A bound in square brackets comes after the others.
};

}  // namespace shieldsynth::language
