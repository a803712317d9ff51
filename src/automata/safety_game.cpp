#include "shieldsynth/automata/safety_game.hpp"

#include <numeric>

namespace shieldsynth {
namespace {

/// For each state, the round in which it is removed. A round removes the states whose shape, less
/// the edges to removed states, fails `survives`.
template <class Survives>
std::vector<std::uint32_t> removal_rounds(const Alphabet& alphabet, const Automaton& automaton,
                                          Survives&& survives) {
  const Lists<StateId> predecessors = automaton.predecessors();
  std::vector<std::uint32_t> removed(automaton.size(), kNeverLoses);
  std::vector<std::uint32_t> suspects(automaton.size());
  std::iota(suspects.begin(), suspects.end(), 0);
  EdgeMerger merge(alphabet.diagrams());
  std::vector<StateId> targets;
  for (std::uint32_t round = 1; !suspects.empty(); ++round) {
    std::vector<std::uint32_t> next;
    for (const std::uint32_t state : suspects) {
      if (state % 256 == 0) alphabet.context().check();
      if (removed[state] != kNeverLoses) continue;
      targets.clear();
      for (const StateId target : automaton.targets(state)) {
        targets.push_back(removed[target] < round ? kNoState : target);
      }
      if (survives(merge(automaton.shape(state), targets).shape)) continue;
      removed[state] = round;
      next.insert(next.end(), predecessors[state].begin(), predecessors[state].end());
    }
    sort_unique(next);
    suspects = std::move(next);
  }
  return removed;
}

Automaton survivors(const Alphabet& alphabet, const Automaton& automaton,
                    const std::vector<std::uint32_t>& removed) {
  std::vector<StateId> image;
  for (std::uint32_t state = 0; state < automaton.size(); ++state) {
    image.push_back(removed[state] == kNeverLoses ? StateId{state} : kNoState);
  }
  return redirect(alphabet, automaton, image);
}

}  // namespace

std::vector<std::uint32_t> steps_to_lose(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  HashMap<std::uint32_t, bool> answers_every_input;
  return removal_rounds(alphabet, automaton, [&](Node shape) {
    return memoized(answers_every_input, shape, [&] {
      return alphabet.for_some_output(diagrams.negation(diagrams.where(shape, kWrong))) == kTrue;
    });
  });
}

Automaton winning_region(const Alphabet& alphabet, const Automaton& automaton) {
  return survivors(alphabet, automaton, steps_to_lose(alphabet, automaton));
}

Automaton without_dead_ends(const Alphabet& alphabet, const Automaton& automaton) {
  return survivors(alphabet, automaton,
                   removal_rounds(alphabet, automaton, [](Node shape) { return shape != kWrong; }));
}

}  // namespace shieldsynth
