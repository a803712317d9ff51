#include "hardware_words.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <string_view>
#include <utility>

#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth {

HardwareWords::HardwareWords(const ir::Module& of, const std::vector<ir::Id>& results,
                             const std::vector<Signal>& signals,
                             const std::vector<HardwarePort>& ports, const std::string& module_name,
                             NamePool& pool, const NeedsName& needs_name)
    : module(of),
      codes(name_codes(signals, module_name, pool)),
      layout(lay_out(of, results, pool, needs_name)),
      signals_(signals),
      ports_(of.words.size()),
      coded_as_(of.words.size()) {
  for (const HardwarePort& port : ports) {
    if (!port.word) continue;
    const ir::Id id = port.word.value();
    if (port.signal != nullptr && !port.signal->type.names.empty()) coded_as_[id] = port.signal;
    const bool lends = !port.in_reset && std::ranges::binary_search(layout.statements, id);
    if (ports_[id] != nullptr || (port.is_output && !lends)) continue;
    ports_[id] = &port;
    layout.names[id] = port.name;
  }
  require_gates(module, layout.cone);
  find_codes();
}

void HardwareWords::find_codes() {
  std::map<std::string_view, const Signal*> named;
  for (const Signal& signal : signals_) named.emplace(signal.name, &signal);
  // The second round carries on from the registers that the first one found.
  for (int round = 0; round < 2; ++round) {
    for (const ir::Id id : layout.cone) {
      const ir::Word& word = module[id];
      const Signal*& found = coded_as_[id];
      if (found != nullptr) continue;
      if (word.op == ir::Op::state) {
        found = coded_as_[module.registers[word.index].next];
      } else if (word.op == ir::Op::select) {
        found = coded_as_[word.operands[coded_as_[word.operands[1]] != nullptr ? 1 : 2]];
      } else if (word.op == ir::Op::constant) {
        const auto signal = named.find(module.constants[word.index].signal);
        if (signal != named.end() && signal->second->type.width() == word.width) {
          found = signal->second;
        }
      }
    }
  }
}

const std::string* HardwareWords::code_name(const Signal* signal, const Bits& code) const {
  if (signal == nullptr || code >= Bits(signal->type.names.size())) return nullptr;
  return &codes[static_cast<std::size_t>(signal - signals_.data())][code.word()].name;
}

Reading HardwareWords::use(ir::Id id, bool inverted) const {
  return layout.names[id].empty() ? opened(id, inverted)
                                  : Reading{Reading::Form::name, id, inverted};
}

Reading HardwareWords::definition(ir::Id id) const { return opened(id, false); }

Reading HardwareWords::opened(ir::Id id, bool inverted) const {
  const ir::Word& word = module[id];
  if (word.op == ir::Op::invert) return use(word.operands[0], !inverted);
  if (word.op == ir::Op::bit_and || word.op == ir::Op::bit_or) return junction(id, inverted);
  if (word.op == ir::Op::equal || word.op == ir::Op::less || word.op == ir::Op::less_signed ||
      (word.op == ir::Op::bit_xor && word.width == 1)) {
    return comparison(id, inverted);
  }
  return {Reading::Form::operation, id, inverted};
}

Reading HardwareWords::junction(ir::Id id, bool inverted) const {
  const ir::Word& word = module[id];
  const auto sheds_a_not = [&](ir::Id operand) {
    return layout.names[operand].empty() && module[operand].op == ir::Op::invert;
  };
  const bool de_morgan = inverted && std::ranges::any_of(word.operands, sheds_a_not);
  const bool is_all = (word.op == ir::Op::bit_and) != de_morgan;
  Reading whole{is_all ? Reading::Form::all : Reading::Form::any, id, inverted && !de_morgan};
  for (const ir::Id operand : word.operands) {
    Reading part = use(operand, de_morgan);
    if (part.form == whole.form && !part.is_inverted) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  return whole;
}

Reading HardwareWords::comparison(ir::Id id, bool inverted) const {
  const ir::Word& word = module[id];
  Reading whole{.form = Reading::Form::comparison, .id = id};
  const bool turned = module.constant(word.operands[0]) != nullptr;
  whole.parts = {use(word.operands[turned ? 1 : 0]), use(word.operands[turned ? 0 : 1])};
  if (word.op == ir::Op::equal || word.op == ir::Op::bit_xor) {
    whole.relation = (word.op == ir::Op::equal) != inverted ? Relation::equal : Relation::unequal;
  } else if (turned) {
    whole.relation = inverted ? Relation::at_most : Relation::greater;
  } else {
    whole.relation = inverted ? Relation::at_least : Relation::less;
  }
  return whole;
}

Bits negated(const Bits& value, unsigned width) {
  return ((value ^ Bits::ones(width)) + 1).slice(0, width);
}

bool is_better_subtracted(const Bits& value, unsigned width) {
  return negated(value, width) < value;
}

}  // namespace shieldsynth
