#include "to_module.hpp"

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {

ShieldCircuit to_module(const Circuit& circuit, const Alphabet& alphabet) {
  ir::Builder builder;
  std::vector<ir::Id> words(circuit.widths.size());
  std::vector<std::vector<ir::Id>> letter_bits(circuit.widths.size());
  ShieldCircuit result{.input_count = alphabet.input_count()};
  for (std::size_t i = 0; i < circuit.signals.size(); ++i) {
    const Signal& signal = alphabet.signals()[i];
    result.corrected.push_back(builder.input(signal.name, signal.type.width()));
    unsigned bit = 0;
    for (const WordBit& at : circuit.signals[i]) {
      letter_bits[at.word].resize(circuit.widths[at.word]);
      letter_bits[at.word][at.bit] = builder.bit(result.corrected[i], bit++);
    }
  }
  for (std::size_t word = 0; word < words.size(); ++word) {
    if (!letter_bits[word].empty()) words[word] = builder.concat(letter_bits[word]);
  }
  if (circuit.broken_elsewhere)
    words[*circuit.broken_elsewhere] = builder.input("broken_elsewhere", 1);
  for (const Register& held : circuit.registers) {
    words[held.present] = builder.add_register(
        {.name = std::string(part_name(held.part)), .holds = held.holds, .initial = held.initial},
        circuit.widths[held.present]);
  }
  const auto bits_of = [&](const Bus& bus) {
    std::vector<ir::Id> bits;
    for (const WordBit& at : bus) bits.push_back(builder.bit(words[at.word], at.bit));
    return bits;
  };
  for (const Lookup& lookup : circuit.lookups) {
    const unsigned width = circuit.widths[lookup.result];
    const std::vector<ir::Id> reads = bits_of(lookup.reads);
    if (lookup.copies.empty()) {
      ir::Table table{.about = std::string(part_name(lookup.part)), .root = lookup.root};
      for (const auto& [read, low, high] : lookup.branches)
        table.branches.push_back({read, low, high});
      words[lookup.result] =
          builder.table(std::make_shared<const ir::Table>(std::move(table)), reads, width);
      continue;
    }
    std::vector<ir::Id> made;
    const auto image = [&](Node node) {
      return is_leaf(node) ? builder.resize(words[lookup.copies[leaf_value(node)]], width)
                           : made[node];
    };
    for (const auto& [read, low, high] : lookup.branches) {
      const ir::Id then = image(high == kDontCare ? low : high);
      made.push_back(builder.select(reads[read], then, image(low == kDontCare ? high : low)));
    }
    words[lookup.result] = image(lookup.root);
  }
  for (const Register& held : circuit.registers) {
    builder.set_next(words[held.present],
                     builder.resize(words[held.next], circuit.widths[held.present]));
  }
  for (std::size_t i = result.input_count; i < circuit.signals.size(); ++i) {
    result.corrected[i] = builder.concat(bits_of(circuit.corrected[i]));
  }
  result.allowed = words[circuit.allowed];
  if (circuit.misstep) result.misstep = words[*circuit.misstep];
  for (const auto& [name, flag] :
       {std::pair{kDeviating, circuit.deviating}, std::pair{kRecovering, circuit.recovering},
        std::pair{kAssumptionBroken, circuit.assumption_broken}}) {
    if (flag) result.flags.push_back({std::string(name), Flag::Role::status, words[*flag]});
  }
  result.module = std::move(builder).finish();
  return swept(std::move(result));
}

}  // namespace shieldsynth
