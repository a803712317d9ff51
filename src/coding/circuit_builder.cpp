#include "circuit_builder.hpp"

#include <algorithm>
#include <array>

#include "shieldsynth/circuit/simplify.hpp"

namespace shieldsynth {

Node table_of(Diagrams& diagrams, FieldPlace place, std::size_t width,
              std::span<TableEntry> entries) {
  for (auto variable = static_cast<Variable>(place + width); variable-- > place;) {
    std::size_t joined = 0;
    for (std::size_t i = 0; i < entries.size();) {
      const std::uint64_t above = entries[i].code / 2;
      std::array sides{kDontCare, kDontCare};
      for (; i < entries.size() && entries[i].code / 2 == above; ++i) {
        sides[entries[i].code % 2] = entries[i].value;
      }
      entries[joined++] = {above, diagrams.branch(variable, sides[0], sides[1])};
    }
    entries = entries.first(joined);
  }
  return entries.empty() ? kDontCare : entries[0].value;
}

CircuitBuilder::CircuitBuilder(const Alphabet& alphabet, const Nearest& nearest)
    : alphabet_(alphabet) {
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

WordId CircuitBuilder::add_register(Section part, std::string holds, unsigned width,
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

WordId CircuitBuilder::add(Section part, Lookup lookup, unsigned width) {
  lookup.part = part;
  lookup.result = add_word(width);
  circuit_.lookups.push_back(std::move(lookup));
  return circuit_.lookups.back().result;
}

Lookup CircuitBuilder::compile(Diagrams& store, Node table, const std::vector<Field>& fields,
                               const Outputs* outputs) const {
  Lookup lookup;
  set_diagram(lookup, store, table, [&](Variable variable) {
    for (const Field& field : fields) {
      if (variable - field.place < field.bits.size()) {
        return field.bits[field.bits.size() - 1 - (variable - field.place)];
      }
    }
    return letter_bit(variable, outputs == nullptr ? design_ : *outputs);
  });
  return lookup;
}

Outputs CircuitBuilder::correct(Section part, const Correction& tables,
                                const std::vector<Field>& fields) {
  Outputs outputs;
  for (std::size_t group = 0; group < tables.size(); ++group) {
    outputs.push_back(lookup(part, tables[group], circuit_.widths[design_[group]], fields));
  }
  return outputs;
}

WordId CircuitBuilder::select(Section part, WordId flag, WordId then, WordId otherwise) {
  const unsigned width = std::max(circuit_.widths[then], circuit_.widths[otherwise]);
  Lookup lookup =
      compile(diagrams(), diagrams().literal(kFirstField), {{kFirstField, bits_of(flag, 1)}});
  lookup.copies = {otherwise, then};
  return add(part, std::move(lookup), width);
}

Outputs CircuitBuilder::select(Section part, WordId flag, const Outputs& then,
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
  Lookup lookup;
  set_diagram(lookup, diagrams(), differs, [&](Variable variable) {
    return letter_bit(variable, variable % 2 == 0 ? design_ : outputs);
  });
  return add(Section::status, std::move(lookup), 1);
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
