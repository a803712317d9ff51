#include "program.hpp"

#include <algorithm>
#include <bit>

#include "shieldsynth/circuit/simplify.hpp"
#include "table_chain.hpp"

namespace shieldsynth {
namespace {

bool is_identity(std::span<const std::uint32_t> entries) {
  std::uint32_t index = 0;
  return std::ranges::all_of(entries, [&](std::uint32_t entry) { return entry == index++; });
}

class Flattener {
 public:
  Flattener(const Circuit& circuit, const Context& context)
      : circuit_(circuit), context_(context), sources_(circuit.widths.size()) {
    for (std::size_t word = 0; word < sources_.size(); ++word) {
      sources_[word].resize(circuit.widths[word]);
    }
    program_.signal_count = circuit.signals.size();
    for (const Bus& bus : circuit.signals) {
      const ValueId value = new_value(bus.size());
      for (unsigned bit = 0; bit < bus.size(); ++bit) source(bus[bit]) = Source{value, bit};
    }
    for (const Register& held : circuit.registers) {
      define(held.present, new_value(circuit.widths[held.present]));
      program_.registers.push_back({circuit.widths[held.present], held.initial});
    }
  }

  Program flatten(bool status) && {
    for (const Lookup& lookup : circuit_.lookups) define(lookup.result, result_of(folded(lookup)));
    for (std::size_t i = 0; i < circuit_.registers.size(); ++i) {
      program_.registers[i].next = value_of(circuit_.registers[i].next);
    }
    for (const Bus& bus : circuit_.corrected) {
      if (bus.empty()) continue;
      Sources bits;
      for (const WordBit& bit : bus) bits.push_back(source(bit));
      program_.corrected.push_back(gather(bits));
    }
    program_.allowed = value_of(circuit_.allowed);
    for (const auto& [name, flag] :
         {std::pair{"deviating", circuit_.deviating}, std::pair{"recovering", circuit_.recovering},
          std::pair{"assumption_broken", circuit_.assumption_broken}}) {
      if (status && flag) program_.flags.push_back({name, value_of(*flag)});
    }
    if (status && circuit_.misstep) program_.misstep = value_of(*circuit_.misstep);
    return std::move(program_);
  }

 private:
  struct Source {
    ValueId value;
    unsigned bit;
  };
  /// Bit 0 first. A bit with no source is 0.
  using Sources = std::vector<std::optional<Source>>;

  std::optional<Source>& source(WordBit bit) { return sources_[bit.word][bit.bit]; }
  ValueId new_value(std::size_t width) {
    widths_.push_back(static_cast<unsigned>(width));
    return static_cast<ValueId>(widths_.size() - 1);
  }
  ValueId append(Instruction instruction, std::size_t width) {
    program_.instructions.push_back(std::move(instruction));
    return new_value(width);
  }
  void define(WordId word, ValueId value) {
    for (unsigned bit = 0; bit < sources_[word].size(); ++bit) {
      sources_[word][bit] = Source{value, bit};
    }
  }

  /// Neighbouring bits of one value move as one field.
  [[nodiscard]] std::vector<BitField> key_of(const Sources& bits) const {
    std::vector<BitField> key;
    for (unsigned to = 0; to < bits.size(); ++to) {
      if (!bits[to]) continue;
      const auto [value, from] = *bits[to];
      if (key.empty() || key.back().value != value || key.back().from + key.back().width != from ||
          key.back().to + key.back().width != to) {
        key.push_back({.value = value, .from = from, .to = to});
      }
      ++key.back().width;
      key.back().topmost = from + 1 >= widths_[value];
    }
    return key;
  }
  ValueId gather(const Sources& bits) {
    const std::vector<BitField> key = key_of(bits);
    if (key.size() == 1 && key[0].from == 0 && key[0].to == 0 && key[0].topmost) {
      return key[0].value;
    }
    const auto is_constant = [&](const BitField& f) {
      return program_.constant(f.value).has_value();
    };
    if (std::ranges::all_of(key, is_constant)) {
      std::uint32_t number = 0;
      for (const BitField& f : key) {
        number |= ((*program_.constant(f.value) >> f.from) & ((1U << f.width) - 1)) << f.to;
      }
      return walk({.root = leaf(number)});
    }
    return append({.key = key}, bits.size());
  }
  ValueId value_of(WordId word) {
    const ValueId value = gather(sources_[word]);
    define(word, value);
    return value;
  }

  /// The look-up with its reads of constant bits decided.
  Lookup folded(Lookup lookup) {
    std::vector<std::optional<bool>> known;
    for (const WordBit& read : lookup.reads) {
      const std::optional<Source>& from = source(read);
      const auto number = from ? program_.constant(from->value) : std::optional(0U);
      known.emplace_back();
      if (number) known.back() = from && ((*number >> from->bit) & 1U) != 0;
    }
    if (std::ranges::none_of(known, [](auto bit) { return bit.has_value(); })) return lookup;
    Diagrams diagrams(context_);
    std::vector<Node> nodes;
    const auto image = [&](Node node) { return is_leaf(node) ? node : nodes[node]; };
    for (const Lookup::Branch& branch : lookup.branches) {
      const std::optional<bool> bit = known[branch.read];
      nodes.push_back(bit ? image(*bit ? branch.high : branch.low)
                          : diagrams.branch(branch.read, image(branch.low), image(branch.high)));
    }
    set_diagram(lookup, diagrams, image(lookup.root),
                [&](Variable read) { return lookup.reads[read]; });
    return lookup;
  }

  ValueId result_of(const Lookup& lookup) {
    if (is_leaf(lookup.root) && !lookup.copies.empty()) {
      return value_of(lookup.copies[leaf_value(lookup.root)]);
    }
    const ValueId reached = walk(lookup);
    if (lookup.copies.empty()) return reached;
    Instruction choice{.kind = Instruction::Kind::choice,
                       .key = {{.value = reached, .width = widths_[reached], .topmost = true}}};
    unsigned width = 0;
    for (const WordId word : lookup.copies) {
      choice.options.push_back(value_of(word));
      width = std::max(width, widths_[choice.options.back()]);
    }
    return append(std::move(choice), width);
  }

  ValueId walk(const Lookup& lookup) {
    std::vector<std::uint64_t> place;
    for (const WordBit& read : lookup.reads) {
      const std::optional<Source>& from = source(read);
      place.push_back(from ? pair_key(from->value, from->bit) : 0);
    }
    std::optional<ValueId> row;
    ir::Table diagram{.root = lookup.root};
    for (const auto& [read, low, high] : lookup.branches)
      diagram.branches.push_back({read, low, high});
    for (TableLink& link : table_chain(diagram, place, context_)) {
      Sources bits;
      for (const std::uint32_t read : link.reads) bits.push_back(source(lookup.reads[read]));
      if (!row && !bits.empty() && is_identity(link.entries)) {
        row = gather(bits);
        continue;
      }
      const auto width = static_cast<unsigned>(std::bit_width(std::ranges::max(link.entries)));
      const auto skipping = static_cast<unsigned>(std::bit_width(link.first));
      program_.tables.push_back({bytes_for(width), std::move(link.entries)});
      row = append({.kind = Instruction::Kind::lookup,
                    .key = key_of(bits),
                    .table = program_.tables.size() - 1,
                    .row = row,
                    .first = link.first,
                    .key_width = static_cast<unsigned>(bits.size())},
                   std::max({1U, width, skipping}));
    }
    return row.value();
  }

  const Circuit& circuit_;
  const Context& context_;
  std::vector<Sources> sources_;  ///< By word.
  std::vector<unsigned> widths_;  ///< By value.
  Program program_;
};

}  // namespace

std::optional<std::uint32_t> Program::constant(ValueId value) const {
  if (value < first_result()) return std::nullopt;
  const Instruction& instruction = instructions[value - first_result()];
  if (instruction.kind != Instruction::Kind::lookup || instruction.row) return std::nullopt;
  const std::vector<std::uint32_t>& entries = tables[instruction.table].entries;
  return entries.size() == 1 ? std::optional(entries[0]) : std::nullopt;
}

std::vector<bool> Program::needed_for(std::span<const ValueId> results) const {
  std::vector<bool> needed(first_result() + instructions.size());
  for (const ValueId value : results) needed[value] = true;
  for (std::size_t i = instructions.size(); i-- > 0;) {
    if (!needed[first_result() + i]) continue;
    const Instruction& instruction = instructions[i];
    for (const BitField& field : instruction.key) needed[field.value] = true;
    for (const ValueId option : instruction.options) needed[option] = true;
    if (instruction.row) needed[*instruction.row] = true;
  }
  return needed;
}

std::vector<ValueId> Program::step_results() const {
  std::vector<ValueId> results = corrected;
  for (const Flag& flag : flags) results.push_back(flag.value);
  for (const State& held : registers) results.push_back(held.next);
  return results;
}

Program program_of(const ExplicitShield& shield, bool status) {
  const Context& context = shield.specification.alphabet->context();
  const Circuit circuit = simplified(shield.circuit, context);
  return Flattener(circuit, context).flatten(status);
}

}  // namespace shieldsynth
