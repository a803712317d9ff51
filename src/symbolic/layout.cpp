#include <algorithm>
#include <set>

#include "arena.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::symbolic {
namespace {

bool value_of(const std::vector<bool>& nets, Literal literal) {
  return nets[net_of(literal)] != is_inverted(literal);
}

/// Literals whose conjunction is `whole`, none of them an AND gate.
std::vector<Literal> conjuncts_of(const Netlist& netlist, Literal whole) {
  const std::size_t first_gate = netlist.first_gate_net();
  std::vector<Literal> conjuncts;
  HashSet<std::uint32_t> seen;
  for (std::vector<Literal> pending{whole}; !pending.empty();) {
    const Literal literal = pending.back();
    pending.pop_back();
    if (!seen.insert(literal).second) continue;
    const Gate* gate =
        net_of(literal) < first_gate ? nullptr : &netlist.gates[net_of(literal) - first_gate];
    if (gate != nullptr && !is_inverted(literal) && gate->low == kLow) {
      pending.insert(pending.end(), {gate->select, gate->high});
    } else {
      conjuncts.push_back(literal);
    }
  }
  return conjuncts;
}

std::vector<ir::Id> roots_of(const Contest& contest) {
  std::vector<ir::Id> roots = contest.breaches;
  for (const auto* more : {&contest.illegal, &contest.goals, &contest.promises})
    roots.insert(roots.end(), more->begin(), more->end());
  return roots;
}

}  // namespace

Layout::Layout(const ir::Module& module, const Contest& contest, const Groups& groups, Aim aim,
               const Context& context)
    : lowered(lower(module, roots_of(contest), context)),
      variable_of_net(lowered.netlist.first_gate_net()),
      stays_low(variable_of_net.size()) {
  const bool looks_ahead =
      aim == Aim::verdict && std::ranges::all_of(contest.illegal, [&](ir::Id word) {
        return lowered.bits[word][0] == kLow;
      });
  for (const ir::Id breach : contest.breaches)
    add_demands(inverted(lowered.bits[breach][0]), looks_ahead);

  HashMap<std::uint32_t, std::uint64_t> tops;
  for (const Counter& counter : contest.counters) tops[counter.present] = counter.top;
  const std::set<ir::Id> shields(contest.shields.begin(), contest.shields.end());
  HashMap<std::uint32_t, std::size_t> index_of;

  for (const ir::Id id : cone_of(module, roots_of(contest), ir::Reach::through_registers)) {
    const ir::Op op = module[id].op;
    has_arithmetic = has_arithmetic || op == ir::Op::add || op == ir::Op::subtract;
  }
  const std::vector<bdd::WordBit> order =
      bdd::variable_order(module, roots_of(contest), ir::Reach::through_registers, groups);
  // Where nothing else needs them, many primes cost more in sifting than they save.
  constexpr std::size_t kFewBits = 200;
  has_primes = aim == Aim::region || !contest.counters.empty() || order.size() <= kFewBits;
  for (const bdd::WordBit& bit : order) {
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
    if (variable > 0 && variables[variable - 1].literal != kLow && !variables[variable - 1].held &&
        net_of(variables[variable - 1].literal) == net_of(held.next[bit.bit])) {
      blocks.pop_back();
      ++blocks.back();
    }
    held.bits.push_back(variable);
    state_bits.push_back(variable);
    if (has_primes) {
      held.primes.push_back(prime_of(variable));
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

/// A circuit often reports a breach through a latch. For the verdict it is the same to demand that
/// the latch is never set, and then the demand falls into pieces.
void Layout::add_demands(Literal kept, bool looks_ahead) {
  const Netlist& netlist = lowered.netlist;
  const std::size_t first_latch = netlist.first_latch_net();
  demands.emplace_back();
  for (std::vector<Literal> pending{kept}; !pending.empty();) {
    const Literal whole = pending.back();
    pending.pop_back();
    for (const Literal literal : conjuncts_of(netlist, whole)) {
      const std::size_t net = net_of(literal);
      if (!looks_ahead || !is_inverted(literal) || net < first_latch || net >= stays_low.size()) {
        demands.back().push_back(literal);
      } else if (!stays_low[net]) {
        stays_low[net] = true;
        pending.push_back(inverted(netlist.latches[net - first_latch].next));
      }
    }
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
