#include "shieldsynth/base/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::array<std::string_view, 8> kStatusNames = {
    "ok", "unrealizable", "no-bound", "refuted", "regression", "error", "limit", "internal"};

std::string painted(std::string_view text, std::string_view style, bool colour) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::string place_of(const Location& where) {
  if (where.file.empty()) return "shieldsynth:";
  std::string place = printable(where.file) + ":";
  if (where.line != 0) place += fmt::format("{}:", where.line);
  if (where.line != 0 && where.column != 0) place += fmt::format("{}:", where.column);
  return place;
}

/// Blanks up to the column, keeping the quote's tabs so that the caret lines up.
std::string indent_to_column(const Location& where) {
  std::string indent;
  for (const char c : where.quote) {
    if (indent.size() + where.quote_column >= where.column) break;
    if (!is_utf8_continuation(c)) indent += c == '\t' ? '\t' : ' ';
  }
  return indent;
}

std::string first_error(const Diagnostics& diagnostics) {
  const auto found = std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
  return found == diagnostics.end() ? "error" : found->message;
}

}  // namespace

std::string_view status_name(Status status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

int exit_code(Status status) {
  constexpr std::array kCodes = {0, 1, 1, 1, 1, 2, 3, 4};
  return kCodes.at(static_cast<std::size_t>(status));
}

std::string_view severity_name(Severity severity) {
  constexpr std::array<std::string_view, 3> kNames = {"note", "warning", "error"};
  return kNames.at(static_cast<std::size_t>(severity));
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  constexpr std::array<std::string_view, 3> kStyles = {"1;36", "1;35", "1;31"};
  const Location& where = diagnostic.where;
  const std::string_view style = kStyles.at(static_cast<std::size_t>(diagnostic.severity));
  std::string text =
      fmt::format("{} {} {}\n", painted(place_of(where), "1", colour),
                  painted(fmt::format("{}:", severity_name(diagnostic.severity)), style, colour),
                  printable(diagnostic.message));
  if (where.quote.empty()) return text;
  text += fmt::format("{:>5} | {}\n", where.line, printable(where.quote));
  if (where.column == 0) return text;
  const std::string marks = "^" + std::string(std::max<std::size_t>(where.length, 1) - 1, '~');
  return text + fmt::format("{:>{}} | {}{}\n", "", fmt::formatted_size("{:>5}", where.line),
                            indent_to_column(where), painted(marks, "1;32", colour));
}

Error::Error(Status status, Diagnostics diagnostics)
    : std::runtime_error(first_error(diagnostics)),
      status_(status),
      diagnostics_(std::move(diagnostics)) {}

Error::Error(Status status, const std::string& message, const Location& where)
    : Error(status, Diagnostics{{Severity::error, where, message}}) {}

void ensure(bool holds, const char* promise) {
  if (!holds) {
    throw Error(Status::internal, fmt::format("a bug in shieldsynth: expected that {}", promise));
  }
}

}  // namespace shieldsynth
