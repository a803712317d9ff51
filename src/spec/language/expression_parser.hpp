// The grammar of formulas and of the values in declarations.
#pragma once

#include "cursor.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

Expression parse_formula(Cursor& cursor);
/// The same, but `&` and `|` may stand for `&&` and `||`, as they do in `.dfa` files.
Expression parse_predicate(Cursor& cursor);

/// True for `prev`, `min` and the like, which are operators where a bracket follows.
bool is_function(std::string_view word);
std::vector<std::string_view> function_names();

/// A value or a range of values, such as `red` or `1..N - 1`; or a set of those in braces.
Expression parse_values(Cursor& cursor);

/// Values and ranges, with commas between them.
std::vector<Expression> parse_list(Cursor& cursor);

}  // namespace shieldsynth::language
