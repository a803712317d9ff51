// Small helpers for the text of messages.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace shieldsynth {

/// "1 state", "2 states". `noun` must take a plain s.
std::string counted(std::uint64_t count, std::string_view noun);
/// "a", "a and b", "a, b and c".
std::string listed(std::span<const std::string> items);
/// The same, but past `most` items: "a, b, ... and 20 more".
std::string some_listed(std::span<const std::string> items, std::size_t most = 12);
/// `text` with a question mark for each control character other than a tab.
std::string printable(std::string_view text);
/// `text` in single quotes, printable, and cut short if it is long.
std::string in_quotes(std::string_view text);
std::string_view trimmed(std::string_view text);
/// Folds the case of ASCII letters alone.
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Whether `name` is among `words`, which has a space before and after each.
bool is_among(std::string_view name, std::string_view words);

/// Only the letters a to z change.
std::string in_capitals(std::string text);

constexpr bool is_utf8_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}
bool is_utf8(std::string_view bytes);
/// The number of characters in UTF-8 text.
std::size_t character_count(std::string_view text);

}  // namespace shieldsynth
