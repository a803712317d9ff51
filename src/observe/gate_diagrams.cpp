#include "gate_diagrams.hpp"

#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth::observing {

void GateDiagrams::compute() {
  std::size_t net = first_gate_;
  for (const Gate& gate : netlist_.gates) {
    const Node select = (*this)(gate.select);
    if (is_leaf(select)) {
      nets_[net++] = (*this)(select == kTrue ? gate.high : gate.low);
      continue;
    }
    const Node high = (*this)(gate.high);
    nets_[net++] = gate.low == kLow ? diagrams_.conjunction(select, high)
                                    : diagrams_.choose(select, high, (*this)(gate.low));
  }
}

Conditions::Conditions(const ir::Module& module, std::span<const ir::Id> bits,
                       const Context& context)
    : diagrams_(context) {
  ir::Builder builder;
  ir::Copier copy(module, builder);
  for (const ir::Id id : cone_of(module, bits, ir::Reach::this_step)) {
    if (module[id].op == ir::Op::input || module[id].op == ir::Op::state) {
      copy.bind(id, builder.input("", module.width(id)));
    }
  }
  std::vector<ir::Id> results;
  for (const ir::Id bit : bits) results.push_back(copy(bit));
  const Lowered lowered = lower(builder.module(), results, context);
  const std::vector<unsigned>& widths = lowered.netlist.widths;

  // The bits of all words alternate, the highest first, which keeps comparisons small.
  constexpr unsigned kAboveAllBits = 1U << 13U;
  GateDiagrams gates(lowered.netlist, diagrams_);
  std::size_t net = 1;
  for (std::size_t word = 0; word < widths.size(); ++word) {
    for (unsigned bit = 0; bit < widths[word]; ++bit) {
      gates.set(net++, diagrams_.literal(
                           static_cast<Variable>((kAboveAllBits - bit) * widths.size() + word)));
    }
  }
  gates.compute();
  for (const ir::Id result : results) functions_.push_back(gates(lowered.bits[result][0]));
}

}  // namespace shieldsynth::observing
