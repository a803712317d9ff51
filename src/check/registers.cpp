#include "registers.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "shieldsynth/check/candidate.hpp"
#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth {
namespace check {
namespace {

void hold_inverted(AigerCircuit& circuit, const std::vector<bool>& is_chosen) {
  Netlist& netlist = circuit.netlist;
  const std::size_t first_latch = netlist.first_latch_net();
  const auto mend = [&](Literal& literal) {
    const std::size_t latch = net_of(literal) - first_latch;
    if (latch < is_chosen.size() && is_chosen[latch]) literal = inverted(literal);
  };
  for (Gate& gate : netlist.gates) {
    mend(gate.select);
    mend(gate.high);
  }
  for (std::size_t n = 0; n < netlist.latches.size(); ++n) {
    Literal& next = netlist.latches[n].next;
    mend(next);
    if (is_chosen[n]) next = inverted(next);
  }
  std::ranges::for_each(circuit.outputs, mend);
  std::ranges::for_each(circuit.latch_values, mend);
}

}  // namespace

bool start_as_after_reset(AigerCircuit& circuit, std::size_t reset_input, bool active_level) {
  enum Value : std::uint8_t { kZero, kOne, kDefined, kUndefined };
  const Netlist& netlist = circuit.netlist;
  const std::size_t first_latch = netlist.first_latch_net();
  std::vector<Value> values(netlist.first_gate_net(), kDefined);
  values[0] = kZero;
  values[1 + reset_input] = active_level ? kOne : kZero;
  for (const std::size_t n : circuit.uninitialized_latches) values[first_latch + n] = kUndefined;
  const auto value = [&](Literal literal) {
    const Value plain = values[net_of(literal)];
    return plain <= kOne && is_inverted(literal) ? static_cast<Value>(kOne - plain) : plain;
  };
  for (const Gate& gate : netlist.gates) {
    const Value a = value(gate.select);
    const Value b = value(gate.high);
    values.push_back(a == kZero || b == kZero ? kZero : std::max(a, b));
  }
  const auto stays_undefined = [&](const Latch& latch) { return value(latch.next) == kUndefined; };
  if (std::ranges::any_of(netlist.latches, stays_undefined)) return false;
  std::vector<bool> is_set(netlist.latches.size());
  for (const std::size_t n : circuit.uninitialized_latches)
    is_set[n] = value(netlist.latches[n].next) == kOne;
  hold_inverted(circuit, is_set);
  return true;
}

std::vector<std::vector<Literal>> named_registers(const AigerCircuit& circuit,
                                                  std::vector<std::string>& names) {
  constexpr unsigned kWidest = 64;
  std::map<std::string_view, std::size_t> places;
  std::vector<std::vector<Literal>> words;
  for (std::size_t n = 0; n < circuit.latch_names.size(); ++n) {
    const std::string_view name = circuit.latch_names[n];
    const std::size_t bracket = name.rfind('[');
    if (bracket == std::string_view::npos) continue;
    unsigned bit = kWidest;
    std::from_chars(name.data() + bracket + 1, name.data() + name.size(), bit);
    if (bit >= kWidest) continue;
    const auto [place, is_new] = places.emplace(name.substr(0, bracket), words.size());
    if (is_new) names.emplace_back(place->first);
    std::vector<Literal>& word = is_new ? words.emplace_back() : words[place->second];
    if (word.size() <= bit) word.resize(bit + 1, kLow);
    word[bit] = circuit.latch_values[n];
  }
  return words;
}

}  // namespace check

Candidate candidate_of(const ShieldCircuit& circuit, const Context& context) {
  Lowered lowered = lower(circuit.module, circuit.ports(), context);
  Candidate candidate{std::move(lowered.netlist)};
  for (std::size_t s = 0; s < circuit.corrected.size(); ++s) {
    candidate.netlist.corrected.push_back(
        s < circuit.input_count ? std::vector<Literal>() : lowered.bits[circuit.corrected[s]]);
  }
  for (const Flag& flag : circuit.flags)
    candidate.netlist.flags.push_back({flag.name, flag.role, lowered.bits[flag.value][0]});
  for (const ir::Register& held : circuit.module.registers) {
    candidate.registers.push_back(lowered.bits[held.present]);
    candidate.register_names.push_back(held.name);
  }
  return candidate;
}

}  // namespace shieldsynth
