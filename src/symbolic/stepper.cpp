#include "stepper.hpp"

#include <algorithm>
#include <utility>

namespace shieldsynth::symbolic {

void Stepper::relate(const std::vector<bdd::Variable>& bits) {
  if (std::ranges::all_of(bits, [&](bdd::Variable bit) { return is_related_[bit]; }) &&
      !relation_.pieces().empty()) {
    return;
  }
  std::vector<bool> related = is_related_;
  for (const bdd::Variable bit : bits) related[bit] = true;
  std::vector<bdd::Variable> covered = arena_.layout.state_bits;
  std::erase_if(covered, [&](bdd::Variable bit) { return !related[bit]; });
  const BitVector next = arena_.next_of(covered);
  std::vector<Bdd> conjuncts = arena_.safe_pieces();
  std::vector<bdd::Variable> quantified = arena_.layout.shield_bits;
  for (std::size_t i = 0; i < covered.size(); ++i) {
    const bdd::Variable prime = Layout::prime_of(covered[i]);
    const bool is_copy = next[i].size() <= 1;
    to_primes_.set(covered[i], is_copy ? next[i] : bdd::variable(prime));
    if (is_copy) continue;
    conjuncts.push_back(bdd::variable(prime, false) ^ next[i]);
    quantified.push_back(prime);
  }
  relation_ = Conjunction(std::move(conjuncts), quantified);
  is_related_ = std::move(related);
}

std::optional<Bdd> Stepper::attempt(const Bdd& states, bool by_relation, std::uint64_t steps) {
  bdd::Session& session = arena_.session;
  if (by_relation && !session.within(2 * steps, [&] { relate(states.support()); })) return {};
  std::optional<Bdd> result;
  const std::uint64_t before = session.effort();
  session.within(steps, [&] {
    const Bdd target = by_relation ? to_primes_(states) : arena_.steps_into(states);
    last_target_ = target;
    result =
        arena_.for_each_legal(by_relation ? relation_.for_some(target) : arena_.answerable(target));
    by_relation_ = by_relation;
    cost_ = session.effort() - before;
  });
  return result;
}

Bdd Stepper::operator()(const Bdd& states) {
  constexpr std::uint64_t kWorthATrial = 50'000;
  constexpr std::uint64_t kFirstAllowance = 2'000'000;
  constexpr std::uint64_t kLastAllowance = 100'000'000;
  if (arena_.layout.has_primes && !states.is_true()) {
    for (std::uint64_t steps = kFirstAllowance + 16 * cost_; steps < kLastAllowance; steps *= 4) {
      if (const std::optional<Bdd> result = attempt(states, by_relation_, steps)) {
        if (cost_ >= kWorthATrial && arena_.session.effort() >= next_trial_) {
          attempt(states, !by_relation_, cost_);
          next_trial_ = 3 * arena_.session.effort();
        }
        if (!by_relation_) relation_ = {};
        return *result;
      }
      if (const std::optional<Bdd> result = attempt(states, !by_relation_, steps)) return *result;
    }
  }
  last_target_ = arena_.steps_into(states);
  return arena_.defensible(last_target_);
}

}  // namespace shieldsynth::symbolic
