// The statements `clock` and `kind`.
#include <fmt/format.h>

#include <tuple>

#include "numerals.hpp"
#include "shieldsynth/base/text.hpp"
#include "statement_parsers.hpp"

namespace shieldsynth::language {

ClockSyntax parse_clock(Cursor& cursor) {
  ClockSyntax clock{.amount = cursor.token()};
  if (cursor.at(TokenKind::number)) {
    std::tie(clock.amount.text, clock.unit) = split_unit(cursor.take());
  } else {
    cursor.expect_name("a frequency such as '100 MHz'");
  }
  if (clock.unit.empty() && cursor.at(TokenKind::word)) clock.unit = cursor.take();
  constexpr std::string_view kUnits = "'Hz', 'kHz', 'MHz' or 'GHz'";
  if (clock.unit.empty()) cursor.fail_expected(kUnits);
  if (!hertz_in(clock.unit) && !seconds_in(clock.unit)) {
    cursor.reporter().fail(clock.unit,
                           fmt::format("expected {}, not {}", kUnits, in_quotes(clock.unit)));
  }
  clock.text = cover(clock.amount.text, clock.unit);
  return clock;
}

KindSyntax parse_kind_setting(Cursor& cursor) {
  std::string kinds;
  for (const Kind kind : kEveryKind) {
    if (!kinds.empty()) kinds += kind == kEveryKind.back() ? " or " : ", ";
    kinds += in_quotes(kind_name(kind));
  }
  if (cursor.at_line_end()) cursor.fail_expected(kinds);
  const Span first = cursor.token().text;
  cursor.skip_line();
  const Span text = cover(first, cursor.previous());
  if (const std::optional<Kind> kind = parse_kind(text)) return {text, *kind};
  cursor.reporter().fail(text, fmt::format("expected {}, not {}", kinds, in_quotes(text)));
}

}  // namespace shieldsynth::language
