#include "forward.hpp"

#include <algorithm>

namespace shieldsynth::symbolic {

Forward::Forward(Arena& arena) : layout_(arena.layout) {
  std::vector<Bdd> conjuncts = arena.safe_pieces();
  conjuncts.push_back(arena.legal());
  for (const Layout::Register& held : layout_.registers) {
    BitVector present = vector_of(held.bits);
    BitVector next = arena.next_of(held.bits);
    if (held.is_counter()) {
      present = {is_nonzero(present)};
      next = {is_nonzero(next)};
    }
    for (std::size_t bit = 0; bit < next.size(); ++bit) {
      const bdd::Variable prime = held.is_counter() ? held.primes.back() : held.primes[bit];
      conjuncts.push_back(bdd::variable(prime, false) ^ next[bit]);
      from_primes_.set(prime, present[bit]);
    }
  }
  std::vector<bdd::Variable> quantified = layout_.state_bits;
  for (const auto* bits : {&layout_.environment_bits, &layout_.shield_bits}) {
    quantified.insert(quantified.end(), bits->begin(), bits->end());
  }
  relation_ = Conjunction(std::move(conjuncts), quantified);
}

Bdd Forward::image(const Bdd& steps) const { return from_primes_(relation_.for_some(steps)); }

/// The bits of the registers that have taken new values, or else of all that have several.
std::vector<bdd::Variable> Forward::growing_bits(const Bdd& before, const Bdd& after) const {
  const Bdd every_bit = bdd::set_of(layout_.state_bits);
  std::vector<bdd::Variable> growing;
  std::vector<bdd::Variable> wide;
  for (const Layout::Register& held : layout_.registers) {
    if (held.is_counter() || held.bits.size() == 1) continue;
    wide.insert(wide.end(), held.bits.begin(), held.bits.end());
    const Bdd others = exists(every_bit, bdd::set_of(held.bits));
    if (exists(before, others) == exists(after, others)) continue;
    growing.insert(growing.end(), held.bits.begin(), held.bits.end());
  }
  return growing.empty() ? wide : growing;
}

Bdd Forward::invariant(const Bdd& allowed) const {
  constexpr std::size_t kRoundsBeforeForgetting = 24;
  const Bdd start = bdd::cube(layout_.state_bits, layout_.initial);
  Bdd reached = start;
  Bdd forgotten(true);
  for (std::size_t round = 1;; ++round) {
    const Bdd successors = image(reached & allowed);
    const Bdd more = reached | exists(successors, forgotten);
    // This last image wins back the ranges of what was forgotten.
    if (more == reached) return start | successors;
    if (round % kRoundsBeforeForgetting == 0) forgotten &= bdd::set_of(growing_bits(reached, more));
    reached = more;
  }
}

}  // namespace shieldsynth::symbolic
