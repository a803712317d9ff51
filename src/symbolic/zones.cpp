#include "zones.hpp"

#include <algorithm>

namespace shieldsynth::symbolic {
namespace {

/// Narrower registers mostly hold codes, and wider ones data.
bool is_number(const Layout::Register& held) {
  return held.is_counter() || (held.bits.size() > 3 && held.bits.size() <= 64);
}

Bdd states_of(const Atom& atom) {
  if (atom.a == nullptr && atom.b == nullptr) return bdd::variable(atom.bit, atom.offset != 0);
  const auto bits = [](const Layout::Register* held) {
    return held == nullptr ? BitVector() : vector_of(held->bits);
  };
  return is_at_most(bits(atom.a), bits(atom.b), atom.offset);
}

bool share_a_group(const Groups& groups, ir::Id a, ir::Id b) {
  return std::ranges::any_of(groups, [&](const std::vector<ir::Id>& group) {
    return std::ranges::count(group, a) > 0 && std::ranges::count(group, b) > 0;
  });
}

/// Atoms that fix the registers as in `state`, those that are better dropped first.
std::vector<Atom> atoms_at(const std::vector<const Layout::Register*>& registers,
                           const bdd::Point& state, const Groups& groups) {
  std::vector<Atom> atoms;
  std::vector<Atom> differences;
  std::vector<Atom> plain;
  for (const Layout::Register* held : registers) {
    if (!is_number(*held)) {
      for (const bdd::Variable bit : held->bits)
        plain.push_back({.offset = state[bit], .bit = bit});
      continue;
    }
    const Integer value = number_at(*held, state);
    plain.push_back(value == 0 ? Atom{held, nullptr, 0} : Atom{nullptr, held, -1});
    if (value == 0) continue;
    atoms.push_back({held, nullptr, value});
    if (value > 1) atoms.push_back({nullptr, held, -value});
    for (const Layout::Register* other : registers) {
      if (other == held || !share_a_group(groups, held->word, other->word)) continue;
      const Integer subtrahend = number_at(*other, state);
      if (subtrahend != 0) differences.push_back({held, other, value - subtrahend});
    }
  }
  atoms.insert(atoms.end(), differences.begin(), differences.end());
  atoms.insert(atoms.end(), plain.begin(), plain.end());
  return atoms;
}

/// Raises the offset as far as the atom stays clear of `near`.
void loosen(Atom& atom, const Bdd& near) {
  const auto is_clear = [&](Integer more) {
    return (near & states_of({atom.a, atom.b, atom.offset + more})).is_false();
  };
  Integer stride = 1;
  for (; is_clear(stride); stride *= 2) atom.offset += stride;
  while ((stride /= 2) > 0) {
    if (is_clear(stride)) atom.offset += stride;
  }
}

/// Drops each atom that is not needed to keep clear of `avoided`, or also loosens those that are.
Zone without_needless(const std::vector<Atom>& atoms, Bdd avoided, bool loosens) {
  std::vector<Bdd> from(atoms.size() + 1, Bdd(true));
  for (std::size_t i = atoms.size(); i-- > 0;) from[i] = from[i + 1] & states_of(atoms[i]);
  Zone zone{{}, Bdd(true)};
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const Bdd near = avoided & from[i + 1];
    if (near.is_false()) continue;
    Atom atom = atoms[i];
    if (loosens && (atom.a != nullptr || atom.b != nullptr)) loosen(atom, near);
    const Bdd states = states_of(atom);
    avoided &= states;
    zone.states &= states;
    zone.atoms.push_back(atom);
  }
  return zone;
}

bool is_difference(const Atom& atom) { return atom.a != nullptr && atom.b != nullptr; }

/// `a <= b + 2` and `b + 2 <= c` make `a <= c` needless, though that alone may be the whole truth,
/// and they a thin slice of it. This order drops first the differences that `zone` has kept.
std::vector<Atom> with_others_favoured(std::vector<Atom> atoms, const Zone& zone) {
  const auto is_kept = [&](const Atom& atom) {
    return std::ranges::any_of(
        zone.atoms, [&](const Atom& kept) { return kept.a == atom.a && kept.b == atom.b; });
  };
  const auto first = std::ranges::find_if(atoms, is_difference);
  std::stable_partition(first, std::find_if_not(first, atoms.end(), is_difference), is_kept);
  return atoms;
}

}  // namespace

bool Atom::is_exact() const {
  if (a != nullptr) return b != nullptr || offset != 0;
  return b != nullptr && offset != -1;
}

Integer number_at(const Layout::Register& held, const bdd::Point& point) {
  Integer value = 0;
  for (std::size_t bit = held.bits.size(); bit-- > 0;) {
    value = 2 * value + (point[held.bits[bit]] ? 1 : 0);
  }
  return value;
}

Zone zone_around(const Layout& layout, const bdd::Point& state, const Bdd& avoided,
                 const Groups& groups) {
  const auto widest = [&](const std::vector<Atom>& atoms) {
    return without_needless(without_needless(atoms, avoided, false).atoms, avoided, true);
  };
  const std::vector<const Layout::Register*> registers = layout.registers_in(avoided);
  Zone box = widest(atoms_at(registers, state, {}));
  if (groups.empty() || std::ranges::none_of(box.atoms, &Atom::is_exact)) return box;
  const std::vector<Atom> atoms = atoms_at(registers, state, groups);
  Zone band = widest(atoms);
  if (std::ranges::count_if(band.atoms, is_difference) > 1) {
    Zone other = widest(with_others_favoured(atoms, band));
    if ((band.states - other.states).is_false()) band = std::move(other);
  }
  return (band.states - box.states).is_false() || band.atoms.size() > box.atoms.size() + 1 ? box
                                                                                           : band;
}

ir::Id word_against(ir::Builder& builder, const Layout& layout, const std::vector<Atom>& atoms) {
  ir::Numbers numbers(builder);
  const auto number = [&](const Layout::Register* held) {
    return numbers.spelled(held->word, false);
  };
  const auto word_of = [&](const Atom& atom) {
    if (atom.a == nullptr && atom.b == nullptr) {
      const bdd::WordBit& bit = layout.variables[atom.bit].bit;
      const ir::Id word = builder.bit(bit.word, bit.bit);
      return atom.offset != 0 ? word : builder.invert(word);
    }
    if (!atom.is_exact()) {
      return atom.a != nullptr ? builder.is_value(atom.a->word, 0)
                               : builder.invert(builder.is_value(atom.b->word, 0));
    }
    if (atom.a == nullptr) return numbers.at_most(numbers.constant(-atom.offset), number(atom.b));
    if (atom.b == nullptr) return numbers.at_most(number(atom.a), numbers.constant(atom.offset));
    if (atom.offset == 0) return numbers.at_most(number(atom.a), number(atom.b));
    if (atom.offset == -1) return numbers.less(number(atom.a), number(atom.b));
    const ir::Number by = numbers.constant(atom.offset < 0 ? -atom.offset : atom.offset);
    return atom.offset < 0 ? numbers.at_most(numbers.sum(number(atom.a), by), number(atom.b))
                           : numbers.at_most(number(atom.a), numbers.sum(number(atom.b), by));
  };
  std::vector<ir::Id> words;
  words.reserve(atoms.size());
  for (const Atom& atom : atoms) words.push_back(word_of(atom));
  return builder.invert(builder.all(words));
}

}  // namespace shieldsynth::symbolic
