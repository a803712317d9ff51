#include "page_module.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "program_text.hpp"
#include "shieldsynth/ir/tables.hpp"
#include "table_chain.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

/// By `ir::Op`; the keys of `OPERATORS` in page_machine.js.
constexpr std::array kPageOperators = {"const", "in",  "reg", "slice", "cat", "zext",  "sext",
                                       "not",   "and", "or",  "xor",   "add", "sub",   "mul",
                                       "div",   "eq",  "lt",  "slt",   "if",  "table", "search"};
static_assert(kPageOperators.size() == static_cast<std::size_t>(ir::Op::search) + 1);

Json table_json(const ir::Table& table, std::size_t reads, const Context& context) {
  std::vector<std::uint64_t> place(reads);
  std::iota(place.begin(), place.end(), 0);
  Json links = Json::array();
  for (TableLink& link : table_chain(ir::filled(table, context), place, context)) {
    if (link.entries.empty()) continue;  // Filling has left none of its reads in use.
    const auto width = static_cast<unsigned>(std::bit_width(std::ranges::max(link.entries)));
    const Table flat{bytes_for(width), std::move(link.entries)};
    links.push_back({{"reads", link.reads},
                     {"first", link.first},
                     {"bytes", flat.entry_bytes},
                     {"data", base64_of(flat, context)}});
  }
  return links;
}

}  // namespace

Json bits_json(const Bits& value) {
  constexpr unsigned kExactBits = 53;
  return value.width() <= kExactBits ? Json(value.word()) : Json("0x" + value.hexadecimal());
}

Json module_json(const ir::Module& module, const Context& context, std::span<const Lapse> lapses) {
  context.check();
  Json words = Json::array();
  Json tables(module.tables.size(), nullptr);
  for (const ir::Word& word : module.words) {
    Json entry =
        Json::array({kPageOperators.at(static_cast<std::size_t>(word.op)), word.width, word.index});
    for (const ir::Id operand : word.operands) entry.push_back(operand);
    words.push_back(std::move(entry));
    if (word.op == ir::Op::table && tables[word.index].is_null())
      tables[word.index] = table_json(*module.tables[word.index], word.operands.size(), context);
  }
  Json constants = Json::array();
  for (const ir::Constant& one : module.constants) constants.push_back(bits_json(one.value));
  Json registers = Json::array();
  for (const ir::Register& held : module.registers)
    registers.push_back({{"initial", bits_json(held.initial)}, {"next", held.next}});
  for (const auto& [present, value] : lapses)
    registers[module[present].index]["lapse"] = bits_json(value);
  Json networks = Json::array();
  for (const auto& network : module.networks)
    networks.push_back({{"starts", network->starts}, {"ends", network->ends}});
  return {{"words", std::move(words)},
          {"constants", std::move(constants)},
          {"registers", std::move(registers)},
          {"networks", std::move(networks)},
          {"tables", std::move(tables)}};
}

}  // namespace shieldsynth
