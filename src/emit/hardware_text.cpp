#include "hardware_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <vector>

#include "header_comment.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr char kGroupOpens = '\x01';
constexpr char kGroupCloses = '\x02';
constexpr std::size_t kHardwareColumns = 100;
constexpr std::size_t kHang = 4;

/// Whether `rest` fits the line, up to its first break that lies outside the groups that it opens.
bool fits_line(std::string_view rest, std::size_t column) {
  int depth = 0;
  for (const char c : rest) {
    if (c == kGroupOpens) {
      ++depth;
    } else if (c == kGroupCloses) {
      depth = std::max(depth - 1, 0);
    } else if (depth == 0 && (c == kBreakAll[0] || c == kBreakFull[0])) {
      break;
    } else if (++column > kHardwareColumns) {
      return false;
    }
  }
  return true;
}

/// Simulators, linters and synthesis tools obey a comment that starts with one of these.
bool is_an_order(std::string_view line) {
  constexpr std::array<std::string_view, 20> kOpenings = {
      "altera",    "ambit",         "cadence",   "coverage",  "exemplar", "leda",     "lint",
      "pragma",    "psl",           "spyglass",  "surelint",  "synopsys", "synplify", "synthesis",
      "translate", "rtl_synthesis", "verilator", "vhdl_comp", "vcs",      "xilinx"};
  const std::string_view words = trimmed(line);
  return std::ranges::any_of(kOpenings, [&](std::string_view opening) {
    return equal_ignoring_case(words.substr(0, opening.size()), opening);
  });
}

}  // namespace

std::string grouped(std::string_view text) {
  return fmt::format("{}{}{}", kGroupOpens, text, kGroupCloses);
}

std::string filled_with(std::span<const std::string> texts, std::string_view joint) {
  return grouped(fmt::format("{}", fmt::join(texts, fmt::format("{}{}", joint, kBreakFull))));
}

void append_statement(std::string& text, std::size_t indent, std::string_view statement) {
  struct Group {
    std::size_t indent;
    bool fits;
  };
  std::vector<Group> groups{{indent + kHang, true}};
  std::size_t line = text.size();
  text.append(indent, ' ');
  for (std::size_t at = 0; at < statement.size(); ++at) {
    const char c = statement[at];
    const std::size_t column = text.size() - line;
    if (c == kGroupOpens) {
      // A group hangs deeper than the lines that the group around it may yet start.
      const std::size_t outer = groups.size() > 1 ? groups.back().indent : indent;
      groups.push_back({outer + kHang, fits_line(statement.substr(at), column)});
    } else if (c == kGroupCloses) {
      groups.pop_back();
    } else if (c != kBreakAll[0] && c != kBreakFull[0]) {
      text += c;
    } else if (c == kBreakAll[0] ? groups.back().fits
                                 : fits_line(statement.substr(at + 1), column + 1)) {
      text += ' ';
    } else {
      text += '\n';
      line = text.size();
      text.append(groups.back().indent, ' ');
    }
  }
  text += '\n';
}

std::string on_one_line(std::string text) {
  std::erase_if(text, [](char c) { return c == kGroupOpens || c == kGroupCloses; });
  std::ranges::replace_if(
      text, [](char c) { return c == kBreakAll[0] || c == kBreakFull[0]; }, ' ');
  return text;
}

void end_paragraph(std::string& text) {
  if (!text.ends_with("\n\n")) text += '\n';
}

std::string remark(std::string_view opener, std::string_view words) {
  return fmt::format("{} {}{}", opener, is_an_order(words) ? "| " : "", comment_text(words));
}

std::string comment_lines(std::string_view opener, std::string_view words) {
  constexpr std::size_t kRoom = kHardwareColumns - 7;
  std::string spaced;
  for (const char c : words) {
    const bool blank = c == ' ' || c == '\n' || c == '\t' || c == '\r';
    if (!blank || !spaced.ends_with(' ')) spaced += blank ? ' ' : c;
  }
  spaced = comment_text(spaced);
  std::string text;
  for (std::string_view rest = trimmed(spaced); !rest.empty();) {
    std::size_t cut = rest.size();
    if (cut > kRoom) {
      cut = std::min(rest.substr(0, kRoom + 1).rfind(' '), kRoom);
      while (is_utf8_continuation(rest[cut])) --cut;
    }
    text += "  " + remark(opener, rest.substr(0, cut)) + "\n";
    rest = trimmed(rest.substr(cut));
  }
  return text;
}

}  // namespace shieldsynth
