// Each lane holds its inputs for a *spell*, and then changes some of them. A spell ends as soon as
// no latch moves, since to wait longer would show nothing new. So a lane spends its cycles where a
// timer runs. As some timers never stop, a spell also ends after a random time, whose scale differs
// from lane to lane. In some lanes a few inputs are restless throughout a spell.
#include "shieldsynth/sat/long_runs.hpp"

#include <array>
#include <bit>

namespace shieldsynth::sat {
namespace {

class Spells {
 public:
  Spells(const Graph& graph, const Hunt& hunt)
      : graph_(graph), hunt_(hunt), lanes_(graph), restless_(graph.inputs().size()) {}

  [[nodiscard]] const Lanes& lanes() const { return lanes_; }
  /// The cycle in which the lane was last at power-on.
  [[nodiscard]] std::size_t start(unsigned lane) const { return starts_[lane]; }

  /// Goes on to the next cycle, and evaluates it.
  void cycle() {
    const std::uint64_t ended = now_ == 0 ? UINT64_MAX : advance();
    for (std::uint64_t left = ended; left != 0; left &= left - 1) {
      const auto lane = static_cast<unsigned>(std::countr_zero(left));
      const std::uint64_t scale = kLeastScale + lane % kScales - lanes_.dice() % kSpread;
      ends_[lane] = now_ + 1 + lanes_.dice() % (std::uint64_t{1} << scale);
    }
    for (std::size_t n = 0; n < restless_.size(); ++n) {
      std::uint64_t changes = restless_[n] == 0 ? 0 : restless_[n] & one_in_four();
      if (ended != 0) {
        changes |= ended & (now_ == 0 ? lanes_.dice() : one_in_four());
        restless_[n] = (restless_[n] & ~ended) | (ended & kMayBeRestless & one_in_four());
      }
      const Literal input = graph_.inputs()[n];
      lanes_.set(input, lanes_[input] ^ changes);
    }
    for (const Literal input : hunt_.calm) lanes_.set(input, 0);
    lanes_.evaluate();
    ++now_;
  }

 private:
  // A lane's longest spell is of 2^12 to 2^22 cycles, and a spell's scale up to 2^5 below that.
  static constexpr unsigned kLeastScale = 12;
  static constexpr unsigned kScales = 11;
  static constexpr unsigned kSpread = 6;
  static constexpr std::uint64_t kMayBeRestless = 0x8888'8888'8888'8888;

  std::uint64_t one_in_four() {
    const std::uint64_t half = lanes_.dice();
    return half & lanes_.dice();
  }

  /// Returns the lanes whose spell is over.
  std::uint64_t advance() {
    std::uint64_t moving = 0;
    for (const Literal latch : graph_.latches())
      moving |= lanes_[latch] ^ lanes_[graph_.next(latch)];
    std::uint64_t ended = ~moving;
    for (unsigned lane = 0; lane < ends_.size(); ++lane)
      ended |= std::uint64_t{ends_[lane] <= now_} << lane;
    const std::uint64_t given_up = ended & ~lanes_[hunt_.guard] & one_in_four();
    lanes_.advance();
    if (given_up == 0) return ended;
    for (const Literal latch : graph_.latches()) lanes_.set(latch, lanes_[latch] & ~given_up);
    for (std::uint64_t left = given_up; left != 0; left &= left - 1)
      starts_[static_cast<unsigned>(std::countr_zero(left))] = now_;
    return ended;
  }

  const Graph& graph_;
  const Hunt& hunt_;
  Lanes lanes_;
  std::vector<std::uint64_t> restless_;  ///< By input: the lanes in which it is.
  std::array<std::size_t, 64> ends_{};
  std::array<std::size_t, 64> starts_{};
  std::size_t now_ = 0;
};

}  // namespace

std::optional<Run> long_run(const Graph& graph, const Hunt& hunt, std::size_t cycles,
                            const Context& context) {
  constexpr std::size_t kCyclesBetweenChecks = 64;
  const auto go_on = [&](Spells& spells, std::size_t cycle) {
    if (cycle % kCyclesBetweenChecks == 0) context.check();
    spells.cycle();
  };
  Spells spells(graph, hunt);
  for (std::size_t last = 0; last < cycles; ++last) {
    go_on(spells, last);
    if (spells.lanes()[hunt.alarm] == 0) continue;
    const auto lane = static_cast<unsigned>(std::countr_zero(spells.lanes()[hunt.alarm]));
    Spells again(graph, hunt);
    Run run;
    for (std::size_t cycle = 0; cycle <= last; ++cycle) {
      go_on(again, cycle);
      if (cycle < spells.start(lane)) continue;
      std::vector<bool>& values = run.emplace_back();
      for (const Literal input : graph.inputs())
        values.push_back(((again.lanes()[input] >> lane) & 1U) != 0);
    }
    return run;
  }
  return std::nullopt;
}

}  // namespace shieldsynth::sat
