#include "support/plain_judge.hpp"

#include <set>

#include "support/gates.hpp"

namespace shieldsynth::test {

PlainJudge::Finding PlainJudge::step(const Letter& design, const Letter& corrected) {
  const int input = arena_->letters.input_of(design);
  const int output = arena_->letters.output_of(design);
  const int sent = arena_->letters.output_of(corrected);
  broken_ = broken_ || !arena_->minimal.is_legal(state_, input);
  if (!broken_ && !arena_->minimal.allows(state_, input, sent)) return Finding::wrong;
  if (arena_->fallback.size() > 0) {
    fallback_state_ = arena_->fallback.next(fallback_state_, input, sent);
    if (fallback_state_ < 0) return Finding::wrong_for_fallback;
  }
  if (broken_) missteps_ = 2;

  if (missteps_ < 2) {
    const plain::Monitor::Step seen = monitor_->steps(set_, state_, input).by_output[output];
    set_ = seen.next;
    if (seen.misstep) missteps_ += max_k_ ? 1 : 2;
  }
  if (missteps_ == 0 && sent != output) return Finding::not_transparent;
  if (missteps_ == 1 && since_misstep_ < static_cast<int>(max_k_.value_or(0))) {
    ++since_misstep_;
  } else if (missteps_ == 1 && sent != output) {
    return Finding::late;
  }
  if (missteps_ == 2) set_ = since_misstep_ = 0;
  state_ = broken_ ? 0 : arena_->minimal.next(state_, input, sent);
  return Finding::none;
}

std::optional<std::size_t> shortest_refutation(const plain::Arena& arena, const Netlist& netlist,
                                               std::optional<unsigned> max_k) {
  plain::Monitor monitor(arena, false);
  GateEvaluator gates(netlist);
  using Both = std::pair<PlainJudge, GateEvaluator::State>;
  std::vector<Both> frontier{{PlainJudge(arena, monitor, max_k), gates.state()}};
  std::set<std::pair<std::vector<int>, GateEvaluator::State>> seen;
  for (std::size_t steps = 1; !frontier.empty(); ++steps) {
    for (const Both& before : std::exchange(frontier, {})) {
      for (int i = 0; i < arena.letters.inputs(); ++i) {
        for (int o = 0; o < arena.letters.outputs(); ++o) {
          const Letter letter = arena.letters.letter(i, o);
          PlainJudge judge = before.first;
          gates.set_state(before.second);
          if (judge.step(letter, gates.step(letter).corrected) != PlainJudge::Finding::none) {
            return steps;
          }
          if (seen.emplace(judge.memory(), gates.state()).second) {
            frontier.emplace_back(judge, gates.state());
          }
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace shieldsynth::test
