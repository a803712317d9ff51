#include "circuit_builder.hpp"

#include <algorithm>

#include "shieldsynth/circuit/simplify.hpp"

namespace shieldsynth {
namespace {

Node subtable(Diagrams& diagrams, Variable past_last, std::span<const TableEntry> entries,
              std::size_t width) {
  if (entries.empty()) return kDontCare;
  if (width == 0) return entries[0].value;
  const auto lower = static_cast<std::size_t>(
      std::ranges::partition_point(
          entries,
          [&](const TableEntry& entry) { return ((entry.code >> (width - 1)) & 1U) == 0; }) -
      entries.begin());
  const Node low = subtable(diagrams, past_last, entries.first(lower), width - 1);
  const Node high = subtable(diagrams, past_last, entries.subspan(lower), width - 1);
  return diagrams.branch(past_last - static_cast<Variable>(width), low, high);
}

}  // namespace

Node table_of(Diagrams& diagrams, FieldPlace place, std::size_t width,
              std::span<const TableEntry> entries) {
  return subtable(diagrams, place + static_cast<Variable>(width), entries, width);
}

CircuitBuilder::CircuitBuilder(const Alphabet& alphabet, const Nearest& nearest)
    : alphabet_(alphabet), nearest_(nearest) {
  for (const Signal& signal : alphabet.signals()) {
    const unsigned width = signal.type.width();
    circuit_.signals.push_back(signal.is_output() ? Bus(width) : bits_of(add_word(width), width));
  }
  for (const auto& group : nearest.groups()) {
    auto bits_left = static_cast<unsigned>(group.size());
    design_.push_back(add_word(bits_left));
    for (const Variable variable : group) {
      const auto [signal, bit] = alphabet.bit_of(variable);
      circuit_.signals[signal][bit] = {design_.back(), --bits_left};
    }
  }
}

Bus CircuitBuilder::bits_of(WordId word, unsigned width) {
  Bus bits;
  for (unsigned bit = 0; bit < width; ++bit) bits.push_back({word, bit});
  return bits;
}

WordId CircuitBuilder::add_word(unsigned width) {
  ensure(width <= kMaxWordBits, "a word fits its leaves");
  circuit_.widths.push_back(std::max(width, 1U));
  return WordId{static_cast<std::uint32_t>(circuit_.widths.size() - 1)};
}

WordId CircuitBuilder::add_register(Part part, std::string holds, unsigned width,
                                    std::uint32_t initial) {
  const WordId present = add_word(width);
  circuit_.registers.push_back({part, std::move(holds), present, present, initial});
  return present;
}

void CircuitBuilder::set_next(WordId present, WordId next) {
  std::ranges::find(circuit_.registers, present, &Register::present)->next = next;
}

WordBit CircuitBuilder::letter_bit(Variable variable, const Outputs& outputs) const {
  const auto [signal, bit] = alphabet_.bit_of(variable);
  WordBit at = circuit_.signals[signal][bit];
  if (alphabet_.is_output(variable)) at.word = outputs[at.word - design_[0]];
  return at;
}

WordId CircuitBuilder::add_lookup(Part part, Node table, unsigned width,
                                  const std::function<WordBit(Variable)>& source) {
  Lookup lookup{.part = part, .result = add_word(width)};
  set_diagram(lookup, diagrams(), table, source);
  circuit_.lookups.push_back(std::move(lookup));
  return circuit_.lookups.back().result;
}

WordId CircuitBuilder::lookup(Part part, Node table, unsigned width,
                              const std::vector<Field>& fields) {
  return lookup(part, table, width, fields, design_);
}

WordId CircuitBuilder::lookup(Part part, Node table, unsigned width,
                              const std::vector<Field>& fields, const Outputs& outputs) {
  return add_lookup(part, table, width, [&](Variable variable) {
    for (const Field& field : fields) {
      if (variable - field.place < field.bits.size()) {
        return field.bits[field.bits.size() - 1 - (variable - field.place)];
      }
    }
    return letter_bit(variable, outputs);
  });
}

Outputs CircuitBuilder::correct(Part part, const Correction& tables,
                                const std::vector<Field>& fields) {
  Outputs outputs;
  for (std::size_t group = 0; group < tables.size(); ++group) {
    outputs.push_back(lookup(part, tables[group], circuit_.widths[design_[group]], fields));
  }
  return outputs;
}

WordId CircuitBuilder::constant(bool value) {
  return lookup(Part::status, value ? kTrue : kFalse, 1, {});
}

WordId CircuitBuilder::select(Part part, WordId flag, WordId then, WordId otherwise) {
  const unsigned width = std::max(circuit_.widths[then], circuit_.widths[otherwise]);
  const WordId result = add_lookup(part, diagrams().literal(0), width, [&](Variable) {
    return WordBit{flag, 0};
  });
  circuit_.lookups.back().copies = {otherwise, then};
  return result;
}

Outputs CircuitBuilder::select(Part part, WordId flag, const Outputs& then,
                               const Outputs& otherwise) {
  Outputs outputs;
  for (std::size_t group = 0; group < then.size(); ++group) {
    outputs.push_back(select(part, flag, then[group], otherwise[group]));
  }
  return outputs;
}

WordId CircuitBuilder::differs_from_design(const Outputs& outputs) {
  const std::vector<Variable> variables = output_variables(alphabet_);
  Node differs = kFalse;
  for (std::size_t i = variables.size(); i-- > 0;) {
    const Node if_low = diagrams().branch(variables[i] + 1, differs, kTrue);
    differs = diagrams().branch(variables[i], if_low,
                                diagrams().branch(variables[i] + 1, kTrue, differs));
  }
  return add_lookup(Part::status, differs, 1, [&](Variable variable) {
    return letter_bit(variable, variable % 2 == 0 ? design_ : outputs);
  });
}

Circuit CircuitBuilder::finish(const Outputs& corrected) && {
  circuit_.corrected.resize(circuit_.signals.size());
  for (std::size_t signal = alphabet_.input_count(); signal < circuit_.signals.size(); ++signal) {
    for (unsigned bit = 0; bit < circuit_.signals[signal].size(); ++bit) {
      circuit_.corrected[signal].push_back(letter_bit(alphabet_.variable(signal, bit), corrected));
    }
  }
  return std::move(circuit_);
}

}  // namespace shieldsynth
