#include "program_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/emit/guarantee.hpp"

namespace shieldsynth {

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
  constexpr std::size_t kColumns = 100;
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

std::string value_name(ValueId value) { return fmt::format("v{}", value); }

std::vector<std::string> index_terms(const Instruction& instruction,
                                     std::string_view unsigned_mark) {
  std::vector<std::string> terms;
  if (instruction.row) {
    std::string row = value_name(*instruction.row);
    if (instruction.first != 0) {
      row = fmt::format("({} - {}{})", row, instruction.first, unsigned_mark);
    }
    terms.push_back(fmt::format("({} << {})", row, instruction.key_width));
  }
  for (const BitField& field : instruction.key) {
    std::string term = value_name(field.value);
    if (field.from > field.to) term = fmt::format("({} >> {})", term, field.from - field.to);
    if (field.from < field.to) term = fmt::format("({} << {})", term, field.to - field.from);
    if (!field.topmost || (field.from != 0 && field.to != 0)) {
      const std::uint32_t mask = ((1U << field.width) - 1) << field.to;
      term = fmt::format("({} & {:#x}{})", term, mask, unsigned_mark);
    }
    terms.push_back(term);
  }
  if (terms.empty()) terms.push_back(fmt::format("0{}", unsigned_mark));
  if (std::string& only = terms[0]; terms.size() == 1 && only.starts_with('(')) {
    only = only.substr(1, only.size() - 2);
  }
  return terms;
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

SoftwareNames software_names(const std::vector<Signal>& signals, const Program& program,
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
    const auto starts_well = [](const std::string& name) {
      return !name.empty() &&
             ((name[0] >= 'a' && name[0] <= 'z') || (name[0] >= 'A' && name[0] <= 'Z'));
    };
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (starts_well(wanted[i]) && from.is_free(wanted[i])) given[i] = from.take(wanted[i]);
    }
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!given[i].empty()) continue;
      given[i] = from.take(starts_well(wanted[i]) ? wanted[i] : "s" + wanted[i]);
      if (names.renamings.empty()) names.renamings = {"", "Renamed, to be valid and distinct:"};
      names.renamings.push_back(fmt::format("- {} is {}", comment_text(wanted[i]), given[i]));
    }
    return given;
  };
  names.signals = take(pool, arguments);
  NamePool beside_flags = pool;
  for (const Program::Flag& flag : program.flags) beside_flags.take(flag.name);
  names.corrected = take(beside_flags, results);
  return names;
}

}  // namespace shieldsynth
