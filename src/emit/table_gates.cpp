#include "table_gates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

TableGates::TableGates(const HardwareWords& words, const std::vector<ir::Id>& results,
                       std::string prefix, const GateSpelling& spelling, const Context& context)
    : module_(words.module), prefix_(std::move(prefix)), spelling_(spelling), context_(context) {
  const auto is_table = [&](ir::Id id) { return module_[id].op == ir::Op::table; };
  if (std::ranges::none_of(words.layout.statements, is_table)) return;
  lowered_ = lower(module_, results, context);
  first_gate_ = lowered_.netlist.first_gate_net();
  numbers_.resize(first_gate_ + most_gates());
  places_.resize(numbers_.size());
}

std::vector<std::string> TableGates::write(ir::Id table, const SpellRead& spell_read,
                                           std::string& text) {
  spell_read_ = &spell_read;
  for (const ir::Id word : module_[table].operands) {
    reads_.push_back({word, lowered_.bits[word][0]});
    places_[net_of(reads_.back().literal)] = static_cast<std::uint32_t>(reads_.size());
  }
  std::vector<std::string> bits;
  for (const Literal root : lowered_.bits[table]) {
    write_below(root, text);
    append(root, bits.emplace_back());
  }
  for (const Read& read : reads_) places_[net_of(read.literal)] = 0;
  reads_.clear();
  std::ranges::reverse(bits);
  return bits;
}

bool TableGates::is_known(Literal literal) const {
  const std::uint32_t net = net_of(literal);
  return net == 0 || numbers_[net] != 0 || places_[net] != 0;
}

void TableGates::write_below(Literal root, std::string& text) {
  std::vector<Literal> path;
  if (!is_known(root)) path.push_back(root);
  while (!path.empty()) {
    const std::uint32_t net = net_of(path.back());
    ensure(net >= first_gate_, "a table's gates read only its operands");
    const Gate& gate = lowered_.netlist.gates[net - first_gate_];
    if (!is_known(gate.low)) {
      path.push_back(gate.low);
    } else if (!is_known(gate.high)) {
      path.push_back(gate.high);
    } else if (!is_known(gate.select)) {
      path.push_back(gate.select);
    } else {
      write_gate(net, text);
      path.pop_back();
    }
  }
}

void TableGates::write_gate(std::uint32_t net, std::string& text) {
  if (written_ % 65536 == 0) context_.check(written_);
  const Gate& gate = lowered_.netlist.gates[net - first_gate_];
  numbers_[net] = ++written_;
  text += spelling_.start;
  append(literal_of(net), text);
  text += spelling_.becomes;
  append(spelling_.select_comes_first ? gate.select : gate.high, text);
  text += gate.low == kLow ? spelling_.both : spelling_.choice[0];
  append(spelling_.select_comes_first ? gate.high : gate.select, text);
  if (gate.low != kLow) {
    text += spelling_.choice[1];
    append(gate.low, text);
  }
  text += ";\n";
}

void TableGates::append(Literal literal, std::string& text) {
  const std::uint32_t net = net_of(literal);
  if (net == 0) {
    text += spelling_.levels[literal == kHigh ? 1 : 0];
  } else if (places_[net] != 0) {
    Read& read = reads_[places_[net] - 1];
    std::string& spelled = read.texts[literal == read.literal ? 0 : 1];
    if (spelled.empty()) spelled = (*spell_read_)(read.word, literal != read.literal);
    text += spelled;
  } else {
    if (is_inverted(literal)) text += spelling_.invert;
    const fmt::format_int number(numbers_[net] - 1);
    text.append(prefix_).append(number.data(), number.size());
  }
}

std::string about_table(const HardwareWords& words, ir::Id table) {
  const ir::Word& word = words.module[table];
  std::vector<std::string> sources;
  std::set<ir::Id> seen;
  for (ir::Id read : word.operands) {
    while (words.layout.names[read].empty() && !words.module[read].operands.empty()) {
      read = words.module[read].operands[0];
    }
    const std::string& name = words.layout.names[read];
    if (!name.empty() && seen.insert(read).second) sources.push_back(name);
  }
  std::string_view about = words.module.tables[word.index]->about;
  if (about.ends_with('.')) about.remove_suffix(1);
  return fmt::format("A table{}{}. It reads {}, and gives {}.", about.empty() ? "" : ": ", about,
                     listed(sources), words.layout.names[table]);
}

}  // namespace shieldsynth
