// The lines of a statement in braces.
#pragma once

#include "cursor.hpp"

namespace shieldsynth::language {

inline void expect_line_end(const Cursor& cursor) {
  if (!cursor.at_line_end()) cursor.fail_expected("the end of the line");
}

/// Reads the lines in braces, each with `line`, and all of them even if some have errors.
template <class Line>
void parse_block(Cursor& cursor, Line&& line) {
  cursor.go_on();
  const Span opening = cursor.expect("{");
  bool sound = true;
  for (cursor.go_on(); !cursor.accept("}"); cursor.go_on()) {
    if (cursor.at_line_end()) cursor.reporter().fail(opening, "this '{' is never closed");
    const bool read = attempt([&] {
      line();
      if (!cursor.at("}")) expect_line_end(cursor);
    });
    if (read) continue;
    sound = false;
    cursor.skip_line();
    if (cursor.previous() == "}") break;
  }
  if (!sound) throw Abandoned{};
}

}  // namespace shieldsynth::language
