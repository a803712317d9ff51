#include "python_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "program_text.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// Whether a value's name is a whole number, as Python would print it.
bool is_numeral(const std::string& name) {
  std::int64_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return std::to_string(number) == name;
}

}  // namespace

bool is_reserved_in_python(std::string_view name) {
  return is_among(name,
                  " False None True and as assert async await break class continue def del elif"
                  " else except finally for from global if import in is lambda nonlocal not or pass"
                  " raise return self try while with yield ");
}

std::string python_string(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') literal += '\\';
    const auto byte = static_cast<unsigned char>(c);
    literal += byte < ' ' || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return literal + '"';
}

std::string python_value(const std::string& name) {
  return is_numeral(name) ? name : python_string(name);
}

std::string python_type(const SignalType& type) {
  if (type.real) return "float";
  if (type.kind == TypeKind::boolean) return "bool";
  if (std::ranges::all_of(type.names, is_numeral)) return "int";
  return std::ranges::any_of(type.names, is_numeral) ? "Union[int, str]" : "str";
}

std::string bracketed(std::size_t indent, const std::string& open,
                      std::span<const std::string> items, std::string_view separator,
                      std::string_view close) {
  const std::string margin(indent, ' ');
  std::string line = fmt::format("{}{}{}{}\n", margin, open, fmt::join(items, separator), close);
  if (line.size() <= 101) return line;
  return fmt::format("{0}{1}\n{2}{0}{3}\n", margin, open, flowed(items, separator, indent + 4),
                     close);
}

std::string python_tuple(std::size_t indent, const std::string& before,
                         std::vector<std::string> items, const std::string& after) {
  if (items.size() == 1) items[0] += ',';
  return bracketed(indent, before + "(", items, ", ", ")" + after);
}

std::string python_range(const SignalType& type) {
  if (type.kind == TypeKind::bits) return fmt::format("range(1 << {})", type.width());
  return fmt::format("range({}, {})", type.low, type.high + 1);
}

}  // namespace shieldsynth
