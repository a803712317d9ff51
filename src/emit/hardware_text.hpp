// Lines of Verilog and VHDL: statements that wrap where a person would break them, and comments.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace shieldsynth {

// Each is a space or a line's end, inside a `grouped` text.
inline constexpr std::string_view kBreakAll = "\x03";   ///< Ends a line unless the group fits one.
inline constexpr std::string_view kBreakFull = "\x04";  ///< Ends a line that is full.

std::string grouped(std::string_view text);

/// How loosely a phrase holds together, the loosest first.
enum class Binding : std::uint8_t { choice, logic, comparison, sum, product, prefix, atom };

/// How a language reads a phrase's bits. `port` is VHDL's `std_logic_vector`.
enum class Sort : std::uint8_t { plain, with_sign, port };

struct HardwarePhrase {
  std::string text;
  Binding binding = Binding::atom;
  Sort sort = Sort::plain;

  /// In brackets unless it binds at least as tightly as `least`.
  [[nodiscard]] std::string at(Binding least) const {
    return binding >= least ? text : "(" + text + ")";
  }
};

/// The texts with `joint` after each but the last, as a group that fills its lines.
std::string filled_with(std::span<const std::string> texts, std::string_view joint);

/// Appends a statement and a line's end. Linear.
void append_statement(std::string& text, std::size_t indent, std::string_view statement);

/// The text with a space for each break.
std::string on_one_line(std::string text);
/// Leaves one empty line at the end of `text`.
void end_paragraph(std::string& text);

/// Any text as one line of a comment, which no tool takes for an order. `opener` is `//` or `--`.
std::string remark(std::string_view opener, std::string_view words);
/// The same, wrapped, with each line indented and ended.
std::string comment_lines(std::string_view opener, std::string_view words);

}  // namespace shieldsynth
