// Formulas with their names looked up and their types checked, in a few basic operators.
#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/base/bits.hpp"

namespace shieldsynth {

/// Every term is a whole number, which never wraps; a condition is one that is 0 or 1. A `bits`
/// signal of over 64 bits stands only under `prev`, `design`, `slice`, `choice` and `equal`.
/// Baselines hash these numbers, so a new one goes last.
enum class Op : std::uint8_t {
  constant,
  signal,  ///< The value of a signal, a variable or a latch; for a code that names none, the
           ///< nearest.
  design,  ///< Likewise, of the output as the design gave it. Only in a preference, and in no past.
  prev,    ///< At the first step, the operand on the `from` values, where `since` and its kin fail.
  sum,
  scale,      ///< `value` times the operand.
  quotient,   ///< By the positive `value`, rounding down.
  remainder,  ///< Of that.
  least,
  greatest,
  magnitude,
  slice,   ///< `width` bits of the operand in two's complement, from the bit `value` up.
  choice,  ///< A condition, the value where it holds, and the value where it does not.
  lookup,  ///< The entry of `table` for the operand, which is not negative.
  equal,
  less,
  negation,
  conjunction,
  disjunction,
  implication,
  equivalence,
  since,       ///< The second operand now or earlier, and the first at each step after that.
  once,        ///< At some step from `value` steps ago to now. Before the first step it is false.
  held,        ///< At each of those steps.
  next,        ///< In `value` steps.
  until,       ///< The first operand until the second, which comes within `value` steps.
  weak_until,  ///< The same, but the second need never come.
};

/// Numbers below 2^30 for keys below 2^62.
struct SparseTable {
  std::string about;                                             ///< What it gives, for a comment.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> entries;  ///< In order of key.
  std::uint32_t otherwise = 0;
};

struct Term {
  Op op = Op::constant;
  unsigned width = 0;
  Integer value = 0;
  std::vector<Term> operands;
  std::string signal;
  std::shared_ptr<const SparseTable> table;
  std::string_view place;  ///< Of an implication: its left side, in the specification's sources.
};

template <class... Operands>
Term make_term(Op op, Integer value = 0, Operands... operands) {
  Term term{.op = op, .value = value};
  (term.operands.push_back(std::move(operands)), ...);
  return term;
}

inline Term constant_term(Integer value) { return make_term(Op::constant, value); }
inline Term signal_term(std::string name) { return {.op = Op::signal, .signal = std::move(name)}; }
inline Term negated(Term term) { return make_term(Op::negation, 0, std::move(term)); }
inline Term forever(Term term) {
  return make_term(Op::weak_until, 0, std::move(term), constant_term(0));
}

/// `relation` is one of the six comparisons, as it is written.
Term related(Term left, std::string_view relation, Term right);

/// True if the term speaks of later steps.
bool is_temporal(const Term& term);

/// The deepest nesting of `prev`.
unsigned prev_depth(const Term& term);

/// Adds the names of the signals, variables and latches that stand in the term.
void add_names(const Term& term, std::set<std::string_view>& names);

}  // namespace shieldsynth
