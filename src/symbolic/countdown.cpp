#include "countdown.hpp"

#include <algorithm>
#include <utility>

#include "zones.hpp"

namespace shieldsynth::symbolic {
namespace {

using Counters = std::vector<const Layout::Register*>;

void add_group(Groups& groups, std::vector<ir::Id> added) {
  std::erase_if(groups, [&](const std::vector<ir::Id>& group) {
    if (std::ranges::find_first_of(group, added) == group.end()) return false;
    added.insert(added.end(), group.begin(), group.end());
    return true;
  });
  std::ranges::sort(added);
  added.erase(std::unique(added.begin(), added.end()), added.end());
  groups.push_back(std::move(added));
  std::ranges::sort(groups);
}

/// Counting down by a power of 2. A relation for each counter is linear in what it is applied to,
/// where a substitution would be quadratic.
class Stride {
 public:
  Stride(const Counters& counters, std::size_t place) {
    for (const Layout::Register* counter : counters) {
      const BitVector later = lessened(vector_of(counter->bits), place);
      Bdd relation(true);
      for (std::size_t bit = 0; bit < later.size(); ++bit) {
        relation &= bdd::variable(counter->primes[bit], false) ^ later[bit];
        to_primes_.set(counter->bits[bit], bdd::variable(counter->primes[bit]));
      }
      relations_.emplace_back(relation, bdd::set_of(counter->primes));
    }
  }

  [[nodiscard]] Bdd before(Bdd states) const {
    states = to_primes_(states);
    for (const auto& [relation, primes] : relations_)
      states = exists_both(states, relation, primes);
    return states;
  }

 private:
  bdd::Substitution to_primes_;
  std::vector<std::pair<Bdd, Bdd>> relations_;
};

/// The states of `through` from which counting down stays in `through` until it comes to `ends`.
/// The stride doubles, so the work is linear in the counters' bits.
Bdd counting_down_to(Bdd ends, const Bdd& through, const Counters& counters) {
  std::size_t width = 0;
  for (const Layout::Register* counter : counters) width = std::max(width, counter->bits.size());
  Bdd stays = through;
  for (std::size_t place = 0; place < width && !stays.is_false(); ++place) {
    const Stride stride(counters, place);
    const Bdd more = ends | (stays & stride.before(ends));
    if (more == ends) break;
    ends = more;
    stays &= stride.before(stays);
  }
  return ends & through;
}

std::optional<Leap> leap_along(Arena& arena, const Bdd& winning, const Bdd& lately,
                               const Layout::Register& clock, const Counters& counters) {
  constexpr int kMostGuesses = 3;
  const BitVector present = vector_of(clock.bits);
  const Bdd ticks = is_at_most(arena.next_of(clock.bits), present, -1);
  const Bdd stays_winning = arena.steps_into(winning);
  const Stride four(counters, 2);
  Bdd through = winning & is_nonzero(present);
  for (int attempt = 0; attempt < kMostGuesses; ++attempt) {
    const Bdd guess = counting_down_to(lately, through, counters);
    if ((guess & four.before(guess)).is_false()) break;  // A few rounds would do as much.
    const Bdd escapes = stays_winning - (arena.steps_into(guess) & ticks);
    through = guess - arena.defensible(escapes);
    if (through == guess) return Leap{guess, escapes};
  }
  return std::nullopt;
}

}  // namespace

Groups walking_counters(const Layout& layout, const Bdd& winning, Bdd lost, Groups known,
                        std::uint64_t least_top) {
  constexpr int kMostSamples = 64;
  for (int sample = 0; sample < kMostSamples && !lost.is_false(); ++sample) {
    const Zone zone = zone_around(layout, lost.witness(), winning, {});
    lost -= zone.states;
    std::vector<ir::Id> group;
    for (const Atom& atom : zone.atoms) {
      const Layout::Register* held = atom.a != nullptr ? atom.a : atom.b;
      if (atom.is_exact() && held->top > least_top) group.push_back(held->word);
    }
    if (!group.empty()) add_group(known, std::move(group));
  }
  return known;
}

std::optional<Leap> leap(Arena& arena, const Bdd& winning, const Bdd& lately,
                         const std::vector<ir::Id>& group) {
  Counters counters;
  for (const Layout::Register& held : arena.layout.registers) {
    if (std::ranges::count(group, held.word) > 0) counters.push_back(&held);
  }
  for (const bool alone : {false, true}) {
    for (const Layout::Register* clock : counters) {
      auto found = leap_along(arena, winning, lately, *clock, alone ? Counters{clock} : counters);
      if (found) return found;
    }
    if (counters.size() == 1) break;
  }
  return std::nullopt;
}

}  // namespace shieldsynth::symbolic
