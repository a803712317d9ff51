#include "player.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "zones.hpp"

namespace shieldsynth::symbolic {
namespace {

class Player {
 public:
  Player(const ir::Module& module, Arena& arena, const std::vector<Layer>& layers)
      : module_(module), arena_(arena), layout_(arena.layout), layers_(layers) {}

  SymbolicPlay play(const Contest& contest, std::size_t most_moves) {
    // Each pass takes some microseconds, and may only lengthen a move.
    constexpr std::size_t kPassesPerMove = 64;
    SymbolicPlay play;
    bdd::Point state = layout_.initial;
    for (std::size_t pass = 0; play.moves.size() < most_moves && pass / kPassesPerMove < most_moves;
         ++pass) {
      const std::size_t layer = layer_of(state);
      const Bdd here = bdd::cube(layout_.state_bits, state);
      const Bdd inputs = like_before(cofactor(attacks(layer), here), layout_.environment_bits);
      const Bdd given = here & inputs;
      Bdd outputs(true);
      for (const Bdd& piece : arena_.safe_pieces()) outputs &= cofactor(piece, given);
      if (outputs.is_false()) {
        play.moves.push_back({values_at(given.witness())});
        play.impasse = impasse(contest, given);
        return play;
      }
      last_ = (given & like_before(lasting(outputs, given, layer), layout_.shield_bits)).witness();
      state = layout_.successor(last_);
      const std::uint64_t steps = 1 + (layers_[layer].escapes ? skip(state, layer) : 0);
      if (Values values = values_at(last_);
          play.moves.empty() || play.moves.back().values != values) {
        play.moves.push_back({std::move(values), steps});
      } else {
        play.moves.back().steps += steps;
      }
    }
    play.is_cut_short = true;
    return play;
  }

 private:
  /// The first layer that took the state away, or their number.
  [[nodiscard]] std::size_t layer_of(const bdd::Point& state) const {
    const auto wins = [&](const Layer& layer) { return layer.winning.at(state); };
    return static_cast<std::size_t>(std::ranges::partition_point(layers_, wins) - layers_.begin());
  }

  /// The steps into states that `layer` or a later one took away.
  const Bdd& steps_lasting(std::size_t layer) {
    if (!lasting_.contains(layer)) {
      lasting_[layer] = layer == 0 ? Bdd(true) : arena_.steps_into(layers_[layer - 1].winning);
    }
    return lasting_[layer];
  }

  const Bdd& attacks(std::size_t layer) {
    if (!attacks_.contains(layer)) {
      const std::optional<Bdd>& escapes = layers_.at(layer).escapes;
      attacks_[layer] =
          arena_.legal() - arena_.answerable(escapes ? *escapes : steps_lasting(layer));
    }
    return attacks_[layer];
  }

  /// Those of `outputs` that lead to the latest layer.
  Bdd lasting(const Bdd& outputs, const Bdd& given, std::size_t layer) {
    for (;; --layer) {
      Bdd best = outputs & cofactor(steps_lasting(layer), given);
      if (!best.is_false()) return best;
    }
  }

  /// One of `options` as a cube over `bits`: that of the last step, if it is among them.
  [[nodiscard]] Bdd like_before(const Bdd& options, const std::vector<bdd::Variable>& bits) const {
    return bdd::cube(bits, !last_.empty() && options.at(last_) ? last_ : options.witness());
  }

  /// If the last step only counted down, repeats it while no counter comes near 0 and the state
  /// stays in its layer. Returns how often.
  std::uint64_t skip(bdd::Point& state, std::size_t layer) const {
    std::vector<const Layout::Register*> running;
    Integer steps = 0;
    for (const Layout::Register& held : layout_.registers) {
      const auto is_kept = [&](bdd::Variable bit) { return state[bit] == last_[bit]; };
      if (std::ranges::all_of(held.bits, is_kept)) continue;
      if (!held.is_counter() || number_at(held, state) + 1 != number_at(held, last_)) return 0;
      const Integer room = number_at(held, state) - 1;
      steps = running.empty() ? room : std::min(steps, room);
      running.push_back(&held);
    }
    for (; steps > 0; steps /= 2) {
      bdd::Point later = state;
      for (const Layout::Register* held : running) {
        const Integer value = number_at(*held, state) - steps;
        for (std::size_t bit = 0; bit < held->bits.size(); ++bit) {
          later[held->bits[bit]] = ((value >> bit) & 1) != 0;
        }
      }
      if (layer_of(later) != layer) continue;
      state = later;
      return static_cast<std::uint64_t>(steps);
    }
    return 0;
  }

  [[nodiscard]] Values values_at(const bdd::Point& step) const {
    Values values(module_.inputs.size());
    for (const auto* bits : {&layout_.environment_bits, &layout_.shield_bits}) {
      for (const bdd::Variable variable : *bits) {
        const bdd::WordBit& bit = layout_.variables[variable].bit;
        if (step[variable]) values[module_[bit.word].index].set_bit(bit.bit);
      }
    }
    return values;
  }

  [[nodiscard]] std::vector<std::size_t> impasse(const Contest& contest, const Bdd& given) const {
    std::vector<Bdd> allowed;
    allowed.reserve(contest.breaches.size());
    for (const ir::Id breach : contest.breaches) {
      allowed.push_back(!cofactor(arena_.function_of(breach), given));
    }
    std::vector<std::size_t> needed;
    for (std::size_t index = allowed.size(); index-- > 0;) {
      const Bdd dropped = std::exchange(allowed[index], Bdd(true));
      if (bdd::all(allowed).is_false()) continue;
      allowed[index] = dropped;
      needed.insert(needed.begin(), index);
    }
    return needed;
  }

  const ir::Module& module_;
  Arena& arena_;
  const Layout& layout_;
  const std::vector<Layer>& layers_;
  std::map<std::size_t, Bdd> lasting_;
  std::map<std::size_t, Bdd> attacks_;
  bdd::Point last_;
};

}  // namespace

SymbolicPlay play_out(const ir::Module& module, const Contest& contest, Arena& arena,
                      const std::vector<Layer>& layers, std::size_t most_moves) {
  return Player(module, arena, layers).play(contest, most_moves);
}

}  // namespace shieldsynth::symbolic
