#include "shieldsynth/check/aiger_reader.hpp"

#include <utility>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

AigerCircuit read_aiger(const std::string& name, std::string_view bytes, const Context& context) {
  hdl::Aiger file = hdl::parse_aiger(name, bytes, context);
  if (!file.bad_states.empty() || !file.constraints.empty()) {
    throw Error(Status::error, "the file has properties or constraints, which a shield does not",
                {name, hdl::is_binary_aiger(bytes) ? 0U : 1U});
  }
  const auto image = [&](std::uint32_t literal) {
    const std::size_t latch = std::size_t{literal / 2} - 1 - file.inputs.size();
    const bool held_inverted = latch < file.initial.size() && file.initial[latch] == true;
    return held_inverted ? inverted(Literal{literal}) : Literal{literal};
  };
  AigerCircuit circuit;
  circuit.netlist.widths.assign(file.inputs.size(), 1);
  for (auto& input : file.inputs) circuit.input_names.push_back(std::move(input.name));
  for (std::size_t n = 0; n < file.latches.size(); ++n) {
    const Literal next = image(file.latches[n].literal);
    circuit.netlist.latches.push_back({file.initial[n] == true ? inverted(next) : next});
    circuit.latch_values.push_back(image(literal_of(1 + file.inputs.size() + n)));
    circuit.latch_names.push_back(std::move(file.latches[n].name));
    if (!file.initial[n]) circuit.uninitialized_latches.push_back(n);
  }
  for (const auto& [a, b] : file.gates) {
    circuit.netlist.gates.push_back({image(a), image(b), kLow});
  }
  for (auto& output : file.outputs) {
    circuit.outputs.push_back(image(output.literal));
    circuit.output_names.push_back(std::move(output.name));
  }
  return circuit;
}

}  // namespace shieldsynth
