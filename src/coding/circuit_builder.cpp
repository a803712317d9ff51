#include "circuit_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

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
    : alphabet_(alphabet), nearest_(nearest) {
  for (const Signal& signal : alphabet.signals()) {
    signals_.push_back(words_.input(signal.name, signal.type.width()));
    places_.emplace_back(signal.type.width());
  }
  for (const auto& group : nearest.groups()) {
    std::vector<ir::Id> bits;
    for (auto variable = group.rbegin(); variable != group.rend(); ++variable) {
      const auto [signal, bit] = alphabet.bit_of(*variable);
      places_[signal][bit] = {design_.size(), static_cast<unsigned>(bits.size())};
      bits.push_back(words_.bit(signals_[signal], bit));
    }
    design_.push_back(words_.concat(bits));
  }
}

ir::Id CircuitBuilder::add_register(ir::Register held, unsigned width) {
  held.name.insert(0, prefix_);
  return words_.add_register(std::move(held), std::max(width, 1U));
}

ir::Id CircuitBuilder::bit_for(Variable variable, const std::vector<Field>& fields,
                               const Outputs& outputs) {
  for (const Field& field : fields) {
    const Variable depth = variable - field.place;
    if (depth < field.width) return words_.bit(field.word, field.width - 1 - depth);
  }
  const auto [signal, bit] = alphabet_.bit_of(variable);
  if (!alphabet_.is_output(variable)) return words_.bit(signals_[signal], bit);
  return words_.bit(outputs[places_[signal][bit].group], places_[signal][bit].bit);
}

ir::Id CircuitBuilder::add(const Label& label, ir::TableOfDiagram table, unsigned width,
                           const std::vector<Field>& fields, const Outputs* outputs) {
  std::vector<ir::Id> reads;
  reads.reserve(table.reads.size());
  for (const Variable variable : table.reads) {
    reads.push_back(bit_for(variable, fields, outputs == nullptr ? design_ : *outputs));
  }
  table.table.about = label.about;
  const ir::Id word = words_.table(std::make_shared<const ir::Table>(std::move(table.table)),
                                   std::move(reads), std::max(width, 1U));
  return words_.named(word, prefix_ + label.name);
}

std::string CircuitBuilder::name_of_group(std::size_t group) const {
  const std::vector<Variable>& variables = nearest_.groups()[group];
  const auto [index, bit] = alphabet_.bit_of(variables[0]);
  const Signal& signal = alphabet_.signals()[index];
  if (variables.size() < signal.type.width()) return fmt::format("{}_{}", signal.name, bit);
  return variables.size() == signal.type.width() ? signal.name : "outputs";
}

Outputs CircuitBuilder::correct(const Label& label, const Correction& tables,
                                const std::vector<Field>& fields, const Outputs* outputs) {
  Outputs corrected;
  for (std::size_t group = 0; group < tables.size(); ++group) {
    corrected.push_back(lookup({label.name + "_" + name_of_group(group), label.about},
                               tables[group], words_.width(design_[group]), fields, outputs));
  }
  return corrected;
}

ir::Id CircuitBuilder::one_of(Node index, const Field& field, const std::vector<ir::Id>& words) {
  const ir::TableOfDiagram tests = ir::table_of_diagram(diagrams(), index);
  std::vector<ir::Id> made;
  const auto image = [&](Node node) {
    return is_leaf(node) ? words[leaf_value(node)] : made[node];
  };
  for (const auto& [read, low, high] : tests.table.branches) {
    const ir::Id bit = bit_for(tests.reads[read], {field}, design_);
    made.push_back(words_.select(bit, image(high == kDontCare ? low : high),
                                 image(low == kDontCare ? high : low)));
  }
  return image(tests.table.root);
}

Outputs CircuitBuilder::select(const std::string& name, ir::Id flag, const Outputs& then,
                               const Outputs& otherwise) {
  Outputs outputs;
  for (std::size_t group = 0; group < then.size(); ++group) {
    outputs.push_back(words_.named(words_.select(flag, then[group], otherwise[group]),
                                   prefix_ + name + "_" + name_of_group(group)));
  }
  return outputs;
}

std::vector<ir::Id> CircuitBuilder::letter(const Outputs& outputs) {
  std::vector<ir::Id> signals = signals_;
  for (std::size_t signal = alphabet_.input_count(); signal < signals.size(); ++signal) {
    std::vector<ir::Id> bits;
    for (const Place& place : places_[signal]) {
      bits.push_back(words_.bit(outputs[place.group], place.bit));
    }
    signals[signal] = words_.concat(bits);
  }
  return signals;
}

}  // namespace shieldsynth
