#include <algorithm>
#include <set>

#include "arena.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::symbolic {
namespace {

bool value_of(const std::vector<bool>& nets, Literal literal) {
  return nets[net_of(literal)] != is_inverted(literal);
}

std::vector<ir::Id> roots_of(const Contest& contest) {
  std::vector<ir::Id> roots = contest.breaches;
  roots.insert(roots.end(), contest.illegal.begin(), contest.illegal.end());
  return roots;
}

}  // namespace

Layout::Layout(const ir::Module& module, const Contest& contest, const Groups& groups,
               bool with_primes, const Context& context)
    : lowered(lower(module, roots_of(contest), context)),
      has_primes(with_primes),
      variable_of_net(lowered.netlist.first_gate_net()) {
  HashMap<std::uint32_t, std::uint64_t> tops;
  for (const Counter& counter : contest.counters) tops[counter.present] = counter.top;
  const std::set<ir::Id> shields(contest.shields.begin(), contest.shields.end());
  HashMap<std::uint32_t, std::size_t> index_of;

  for (const bdd::WordBit& bit :
       bdd::variable_order(module, roots_of(contest), ir::Reach::through_registers, groups)) {
    const auto variable = static_cast<bdd::Variable>(variables.size());
    const Literal literal = lowered.bits[bit.word][bit.bit];
    variable_of_net[net_of(literal)] = variable;
    variables.push_back({bit, literal});
    initial.push_back(is_inverted(literal));
    blocks.push_back(1);
    if (module[bit.word].op == ir::Op::input) {
      (shields.contains(bit.word) ? shield_bits : environment_bits).push_back(variable);
      continue;
    }
    const auto [entry, is_new] = index_of.try_emplace(bit.word, registers.size());
    if (is_new) {
      registers.push_back({.word = bit.word,
                           .next = lowered.bits[module.registers[module[bit.word].index].next],
                           .top = tops[bit.word]});
    }
    variables.back().held = entry->second;
    Register& held = registers[entry->second];
    held.bits.push_back(variable);
    state_bits.push_back(variable);
    if (with_primes && (is_new || !held.is_counter())) {
      held.primes.push_back(variable + 1);
      variables.push_back({bit});
      initial.push_back(false);
      ++blocks.back();
    }
  }
  for (Register& held : registers) {
    std::ranges::reverse(held.bits);
    std::ranges::reverse(held.primes);
  }
}

std::vector<bool> Layout::evaluate(const bdd::Point& step) const {
  std::vector<bool> nets(lowered.netlist.first_gate_net());
  for (std::size_t variable = 0; variable < variables.size(); ++variable) {
    const Literal literal = variables[variable].literal;
    if (literal != kLow) nets[net_of(literal)] = step[variable] != is_inverted(literal);
  }
  for (const Gate& gate : lowered.netlist.gates) {
    nets.push_back(value_of(nets, value_of(nets, gate.select) ? gate.high : gate.low));
  }
  return nets;
}

bdd::Point Layout::successor(const bdd::Point& step) const {
  const std::vector<bool> nets = evaluate(step);
  bdd::Point state(step.size());
  for (const Register& held : registers) {
    for (std::size_t bit = 0; bit < held.bits.size(); ++bit) {
      state[held.bits[bit]] = value_of(nets, held.next[bit]);
    }
  }
  return state;
}

std::vector<const Layout::Register*> Layout::registers_in(const Bdd& f) const {
  std::set<const Register*> found;
  for (const bdd::Variable variable : f.support()) {
    if (const auto& held = variables[variable].held) found.insert(&registers[*held]);
  }
  return {found.begin(), found.end()};
}

}  // namespace shieldsynth::symbolic
