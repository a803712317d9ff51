#include "shieldsynth/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace shieldsynth {

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return text;
}

std::string some_listed(std::span<const std::string> items, std::size_t most) {
  if (items.size() <= most) return listed(items);
  std::vector<std::string> named(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(most));
  named.push_back(std::to_string(items.size() - most) + " more");
  return listed(named);
}

std::string printable(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if ((static_cast<unsigned char>(c) < ' ' && c != '\t') || c == '\x7f') c = '?';
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return fmt::format("'{}'", printable(text));
  while (length > 0 && is_utf8_continuation(text[length])) --length;
  return fmt::format("'{}...'", printable(text.substr(0, length)));
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f\v";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return text.substr(text.size());
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string in_capitals(std::string text) {
  for (char& c : text) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return text;
}

bool is_among(std::string_view name, std::string_view words) {
  for (std::size_t at = 0; (at = words.find(name, at + 1)) != std::string_view::npos;) {
    if (words[at - 1] == ' ' && words.substr(at + name.size()).starts_with(' ')) return true;
  }
  return false;
}

bool is_utf8(std::string_view bytes) {
  unsigned char all = 0;
  for (const char c : bytes) all |= static_cast<unsigned char>(c);
  if (all < 0x80) return true;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    const unsigned tail = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t point = lead & (0x3FU >> tail);
    for (unsigned i = 0; i < tail; ++i, ++at) {
      if (at == bytes.size() || !is_utf8_continuation(bytes[at])) return false;
      point = (point << 6U) | (static_cast<unsigned char>(bytes[at]) & 0x3FU);
    }
    const bool overlong = (tail == 2 && point < 0x800) || (tail == 3 && point < 0x10000);
    if (overlong || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) return false;
  }
  return true;
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_utf8_continuation));
}

}  // namespace shieldsynth
