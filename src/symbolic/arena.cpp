#include "arena.hpp"

namespace shieldsynth::symbolic {

Arena::Arena(const Layout& of_layout, const Contest& contest, bdd::Session& in_session,
             Account& account)
    : layout(of_layout), session(in_session), next_(layout.variables.size()) {
  session.allow_sifting(layout.blocks, layout.has_arithmetic);
  std::vector<Bdd> conjuncts;
  for (std::size_t i = 0; i < contest.breaches.size(); ++i) {
    account.suspects = {contest.breaches[i]};
    for (const Bdd& conjunct : functions_of(layout.demands[i])) conjuncts.push_back(conjunct);
  }
  account.suspects = contest.illegal;
  for (const ir::Id illegal : contest.illegal) legal_ -= function_of(illegal);
  account.suspects = contest.breaches;
  safe_ = Conjunction(std::move(conjuncts), layout.shield_bits);
  environment_set_ = bdd::set_of(layout.environment_bits);
}

std::vector<Bdd> Arena::functions_of(const std::vector<Literal>& literals) const {
  return bdd::diagrams_of(layout.lowered.netlist, literals, [&](std::uint32_t net) {
    if (layout.stays_low[net]) return Bdd(false);
    const bdd::Variable variable = layout.variable_of_net[net];
    return bdd::variable(variable, !is_inverted(layout.variables[variable].literal));
  });
}

Bdd Arena::function_of(ir::Id bit) const { return functions_of(layout.lowered.bits[bit])[0]; }

void Arena::prepare_next(const std::vector<bdd::Variable>& bits) {
  std::vector<bdd::Variable> missing;
  std::vector<Literal> literals;
  for (const bdd::Variable bit : bits) {
    if (next_[bit]) continue;
    const Layout::Variable& variable = layout.variables[bit];
    missing.push_back(bit);
    literals.push_back(layout.registers[variable.held.value()].next[variable.bit.bit]);
  }
  if (missing.empty()) return;
  const std::vector<Bdd> functions = functions_of(literals);
  for (std::size_t i = 0; i < missing.size(); ++i) {
    to_next_.set(missing[i], functions[i]);
    next_[missing[i]] = functions[i];
  }
}

BitVector Arena::next_of(const std::vector<bdd::Variable>& bits) {
  prepare_next(bits);
  BitVector next;
  for (const bdd::Variable bit : bits) next.push_back(next_[bit].value());
  return next;
}

Bdd Arena::steps_into(const Bdd& states) {
  prepare_next(states.support());
  return to_next_(states);
}

Bdd Arena::for_each_legal(const Bdd& answered) const {
  if (legal_.is_true()) return for_all(answered, environment_set_);
  return !exists_both(legal_, !answered, environment_set_);
}

Bdd Arena::sound(Bdd steps) const {
  steps &= legal_;
  for (const Bdd& piece : safe_.pieces()) steps &= piece;
  return steps;
}

Bdd Arena::in_range(const std::vector<const Layout::Register*>& registers) {
  std::vector<Bdd> bounds;
  for (const Layout::Register* held : registers) {
    if (held->is_counter()) bounds.push_back(is_at_most(vector_of(held->bits), {}, held->top));
  }
  return bdd::all(std::move(bounds));
}

}  // namespace shieldsynth::symbolic
