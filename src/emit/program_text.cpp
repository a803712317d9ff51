#include "program_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "header_comment.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kColumns = 100;

}  // namespace

std::string fill_slots(std::string_view text,
                       std::initializer_list<std::pair<std::string_view, std::string_view>> slots) {
  std::string result;
  for (std::size_t at = text.find('@'); at != std::string_view::npos; at = text.find('@')) {
    result += text.substr(0, at);
    text.remove_prefix(at + 1);
    const std::string_view name = text.substr(0, text.find('@'));
    const auto* slot = std::ranges::find(slots, name, [](const auto& each) { return each.first; });
    if (slot == slots.end() || name.size() == text.size()) {
      result += '@';
    } else {
      result += slot->second;
      text.remove_prefix(name.size() + 1);
    }
  }
  return result += text;
}

std::string flowed(std::span<const std::string> items, std::string_view separator,
                   std::size_t indent) {
  std::string text;
  std::size_t column = 0;
  for (const std::string& item : items) {
    if (column != 0 && column + item.size() + separator.size() > kColumns + 1) {
      text.back() = '\n';
      column = 0;
    }
    if (column == 0) text.append(column = indent, ' ');
    text += item;
    text += &item == &items.back() ? "\n" : separator;
    column += item.size() + separator.size();
  }
  return text;
}

std::string folded(std::string_view expression, std::size_t indent) {
  constexpr std::size_t kDeepest = 48;
  std::string text;
  std::string line;
  const auto end_line = [&] {
    if (!line.empty()) text.append(indent, ' ') += std::exchange(line, "") + '\n';
  };
  const auto add = [&](std::string_view piece) {
    if (indent + line.size() + 1 + piece.size() > kColumns) end_line();
    (line += line.empty() ? "" : " ") += piece;
  };
  while (!expression.empty()) {
    // The next item ends at a space outside brackets. `open` and `close` are its last pair.
    std::size_t end = 0;
    std::size_t open = 0;
    std::size_t close = 0;
    for (int depth = 0; end < expression.size() && (depth > 0 || expression[end] != ' '); ++end) {
      const char c = expression[end];
      if ((c == '(' || c == '[') && depth++ == 0) open = end;
      if ((c == ')' || c == ']') && --depth == 0) close = end;
    }
    if (indent + end <= kColumns || close == 0) {
      add(expression.substr(0, end));
    } else {
      add(expression.substr(0, open + 1));
      end_line();
      text += folded(expression.substr(open + 1, close - open - 1),
                     indent + (indent < kDeepest ? 4 : 0));
      add(expression.substr(close, end - close));
    }
    expression.remove_prefix(std::min(end + 1, expression.size()));
  }
  end_line();
  return text;
}

std::string c_statement(std::string_view start, std::string_view value) {
  std::string line = fmt::format("  {} {};\n", start, value);
  if (line.size() <= kColumns + 1) return line;
  return fmt::format("  {}\n{}", start, folded(fmt::format("{};", value), 6));
}

std::string python_statement(std::string_view start, std::string_view value) {
  std::string line = fmt::format("    {}{}\n", start, value);
  if (line.size() <= kColumns + 1) return line;
  if (const std::size_t inside = value.find_first_of("[ ") + 1;
      inside != 0 && value[inside - 1] == '[' && value.find(']') == value.size() - 1) {
    return fmt::format("    {}{}\n{}    ]\n", start, value.substr(0, inside),
                       folded(value.substr(inside, value.size() - inside - 1), 8));
  }
  return fmt::format("    {}(\n{}    )\n", start, folded(value, 8));
}

std::string starting_with_letter(const std::string& name) {
  const bool starts_well =
      !name.empty() && ((name[0] >= 'a' && name[0] <= 'z') || (name[0] >= 'A' && name[0] <= 'Z'));
  return starts_well ? name : "s" + name;
}

std::string base64_of(const Table& table, const Context& context) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  context.check();
  context.reserve(table.entries.size() * table.entry_bytes * 4);
  std::string text;
  std::uint32_t pending = 0;
  unsigned bits = 0;
  for (const std::uint32_t entry : table.entries) {
    for (unsigned byte = 0; byte < table.entry_bytes; ++byte) {
      pending = (pending << 8U) | ((entry >> (8 * byte)) & 0xFFU);
      for (bits += 8; bits >= 6; bits -= 6) text += kDigits[(pending >> (bits - 6)) & 63U];
    }
  }
  if (bits != 0) text += kDigits[(pending << (6 - bits)) & 63U];
  return text.append((4 - text.size() % 4) % 4, '=');
}

SoftwareNames software_names(const std::vector<Signal>& signals, const std::vector<Flag>& flags,
                             const PortOptions& options, const NamePool& pool) {
  check_port_options(options);
  std::vector<std::string> arguments;
  std::vector<std::string> results;
  for (const Signal& signal : signals) {
    arguments.push_back(signal.name);
    if (signal.is_output()) results.push_back(signal.name + options.suffix);
  }

  SoftwareNames names;
  const auto take = [&](NamePool from, const std::vector<std::string>& wanted) {
    // A changed name yields to every name that needs no change.
    std::vector<std::string> given(wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (starting_with_letter(wanted[i]) == wanted[i] && from.is_free(wanted[i]))
        given[i] = from.take(wanted[i]);
    }
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!given[i].empty()) continue;
      given[i] = from.take(starting_with_letter(wanted[i]));
      if (names.renamings.empty()) names.renamings = {"", "Renamed, to be valid and distinct:"};
      names.renamings.push_back(fmt::format("- {} is {}", comment_text(wanted[i]), given[i]));
    }
    return given;
  };
  names.signals = take(pool, arguments);
  NamePool beside_flags = pool;
  const std::size_t outputs = results.size();
  for (const Flag& flag : flags) {
    if (flag.role == Flag::Role::status) {
      beside_flags.take(flag.name);
    } else {
      results.push_back(flag.name);
    }
  }
  names.corrected = take(beside_flags, results);
  std::size_t next = outputs;
  for (const Flag& flag : flags) {
    names.flags.push_back(flag.role == Flag::Role::status ? flag.name : names.corrected[next++]);
  }
  names.corrected.resize(outputs);
  return names;
}

}  // namespace shieldsynth
