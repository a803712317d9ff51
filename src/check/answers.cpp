#include "answers.hpp"

namespace shieldsynth::check {
namespace {

/// By rough costs of one state in nanoseconds. The choice affects only the time.
bool tables_are_faster(const Cone& cone) {
  if (cone.inputs.size() > kMaxTableInputs) return false;
  const std::size_t per_letter = 100 + cone.gates.size() / 80;
  return (per_letter << cone.inputs.size()) < cone.gates.size() * 4;
}

}  // namespace

Answers::Answers(const Alphabet& alphabet, const Netlist& netlist, LetterMethod method)
    : alphabet_(alphabet), diagrams_(alphabet.diagrams()), cone_(cone_of(netlist, alphabet)) {
  const bool tables = method == LetterMethod::automatic ? tables_are_faster(cone_)
                                                        : method == LetterMethod::truth_tables;
  machine_ = tables ? table_machine(cone_, diagrams_) : diagram_machine(cone_, diagrams_);
  for (std::uint32_t signal = 0; signal < alphabet.signals().size(); ++signal) {
    first_output_bit_.push_back(output_bits_.size());
    if (signal < alphabet.input_count()) continue;
    for (unsigned bit = 0; bit < netlist.widths[signal]; ++bit)
      output_bits_.push_back({signal, bit});
  }
  ensure(output_bits_.size() + netlist.flags.size() == cone_.outputs.size(),
         "a circuit to check corrects every output");
}

Answers::Entry Answers::entry(std::uint32_t state) {
  if (state >= entries_.size()) entries_.resize(state + 1);
  std::optional<Entry>& known = entries_[state];
  if (known) return *known;
  Behaviour behaviour = machine_->behaviour(state);
  Node flags = leaf(0);
  for (std::uint32_t n = 0; n + output_bits_.size() < behaviour.outputs.size(); ++n) {
    const Node flag = behaviour.outputs[output_bits_.size() + n];
    if (flag == kFalse) continue;
    const auto raise = [&](Node end) { return leaf(leaf_value(end) | 1U << n); };
    flags = diagrams_.choose(flag, diagrams_.map_leaves(flags, raise), flags);
  }
  behaviour.outputs.resize(output_bits_.size());
  const auto [correction, is_new] = functions_.insert(behaviour.outputs);
  if (is_new) {
    Node deviation = kFalse;
    for (std::size_t n = 0; n < output_bits_.size(); ++n) {
      const Variable own = alphabet_.variable(output_bits_[n].signal, output_bits_[n].bit);
      const Node changed = diagrams_.choose(behaviour.outputs[n], diagrams_.literal(own, false),
                                            diagrams_.literal(own, true));
      deviation = diagrams_.disjunction(deviation, changed);
    }
    corrections_.push_back({deviation, diagrams_.new_operation()});
  }
  return known.emplace(Entry{behaviour.next, flags, correction});
}

Node Answers::on_corrected(std::uint32_t state, Node diagram) {
  return substituted(entry(state).correction, diagram);
}

Node Answers::substituted(std::uint32_t correction, Node diagram) {
  if (is_leaf(diagram)) return diagram;
  return diagrams_.cached(corrections_[correction].substitute, diagram, diagram, [&] {
    const Variable top = diagrams_.variable(diagram);
    const SignalBit at = alphabet_.bit_of(top);
    const Node test = alphabet_.is_output(top)
                          ? functions_[correction][first_output_bit_[at.signal] + at.bit]
                          : diagrams_.literal(top);
    if (is_leaf(test)) {
      return substituted(correction, diagrams_.cofactor(diagram, top, test == kTrue));
    }
    const Node if_low = substituted(correction, diagrams_.low(diagram));
    return diagrams_.choose(test, substituted(correction, diagrams_.high(diagram)), if_low);
  });
}

Letter Answers::corrected(std::uint32_t state, const Move& cycle) {
  const auto value_of = [&](Variable variable) {
    if (variable < kFirstLetterVariable) return cycle.extras[variable] != 0;
    const SignalBit at = alphabet_.bit_of(variable);
    return ((cycle.design[at.signal] >> at.bit) & 1U) != 0;
  };
  Letter letter = cycle.design;
  std::fill(letter.begin() + static_cast<std::ptrdiff_t>(alphabet_.input_count()), letter.end(), 0);
  const std::uint32_t correction = entry(state).correction;
  for (std::size_t n = 0; n < output_bits_.size(); ++n) {
    const Node value = diagrams_.evaluate(functions_[correction][n], value_of);
    letter[output_bits_[n].signal] |= leaf_value(value) << output_bits_[n].bit;
  }
  return letter;
}

}  // namespace shieldsynth::check
