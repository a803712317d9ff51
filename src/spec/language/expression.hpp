// A formula or a value as it is written, or as `Expander` writes it out.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lexer.hpp"
#include "shieldsynth/base/bits.hpp"

namespace shieldsynth::language {

enum class Form : std::uint8_t {
  name,
  number,
  wide_number,  ///< Past `kMaxNumber`. Its digits are the mark.
  decimal,      ///< Its digits are the mark.
  time,         ///< The mark is the number, and `spelling` the unit.
  truth,
  // Any number of operands, so that a long chain is no deep tree.
  set,
  sum,
  product,
  conjunction,
  disjunction,
  least,
  greatest,
  call,  ///< Of the `def` that the mark names.
  // Three operands.
  choice,
  gathering,  ///< `sum`, `any` or `all`: an index, its values, and what is gathered.
  // Two operands.
  select,  ///< `x[i]`, or with a third `x[high:low]`.
  range,
  quotient,
  remainder,
  comparison,  ///< The operator is the mark.
  member,
  crosses,
  distance,
  implication,
  equivalence,
  until,
  since,
  // One operand.
  minus,
  magnitude,
  negation,
  design,
  leg,
  prev,
  rose,
  fell,
  stable,
  once,
  held,
  always,
  never,
  eventually,
  next,
  within,
  throughout,
};

struct Expression {
  Form form = Form::name;
  unsigned height = 1;  ///< Of the tree.
  Span text;            ///< All of it.
  Span mark;            ///< The operator, name or number.
  Integer value = 0;
  std::vector<Expression> operands;  ///< A bound in square brackets comes after the others.
  std::string_view spelling;         ///< Of a name or a number that is not the mark, as `hi_2`.
  /// Once written out, the operands may come from other lines than `text`. This tells how.
  const Use* use = nullptr;

  /// Of a name or a number.
  [[nodiscard]] std::string_view name() const {
    return spelling.empty() ? unquoted(mark) : spelling;
  }

  /// Refuses a tree that grows too high for the stack of those who walk it.
  void add(Expression operand, const Reporter& reporter);
};

}  // namespace shieldsynth::language
