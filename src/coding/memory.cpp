#include "memory.hpp"

#include <algorithm>
#include <numeric>

#include "shieldsynth/automata/minimize.hpp"

namespace shieldsynth {
namespace {

/// The walk as an automaton over the design's letters, with what each configuration puts out.
struct Machine {
  Automaton automaton;
  std::vector<Memory::Row> rows;
  std::vector<std::uint32_t> colours;
};

Machine explore(const Alphabet& alphabet, ShieldWalk& walk, bool flags) {
  Machine machine;
  AutomatonBuilder builder(alphabet);
  ListInterner<std::uint32_t> colours;
  LeafRenamer rename(alphabet.diagrams());
  std::vector<StateId> targets;
  std::vector<Node> leaves;
  while (builder.size() < walk.size()) {
    const Configuration at = walk[builder.size()];
    const ShieldWalk::Step step = walk.step(builder.size());
    Memory::Row row{0, *step.correction, kDontCare, kDontCare, kDontCare, false};
    if (flags) {
      leaves.clear();
      for (const auto& edge : step.edges) leaves.push_back(edge.misstep ? kTrue : kFalse);
      row.fail_safe = at.mode == Mode::fail_safe;
      if (!row.fail_safe) row.misstep = rename(step.shape, leaves);
      row.recovering = at.mode == Mode::following ? row.misstep : kTrue;
    }
    std::vector<std::uint32_t> colour{at.state, row.recovering, row.misstep};
    colour.insert(colour.end(), row.correction.begin(), row.correction.end());
    machine.colours.push_back(colours.intern(colour));
    machine.rows.push_back(std::move(row));
    targets.clear();
    for (const auto& edge : step.edges) targets.push_back(StateId{edge.target});
    builder.add(step.shape, targets);
  }
  machine.automaton = std::move(builder).finish();
  return machine;
}

/// Gives like configurations of different true states one label, which keeps the logic from having
/// to tell those states apart.
std::vector<std::uint32_t> label_all(const Game& game, const Strategy& strategy,
                                     const ShieldWalk& walk, const std::vector<StateId>& image) {
  KeyInterner kinds;
  std::vector<std::vector<std::uint32_t>> of_kind;
  for (std::uint32_t number = 0; number < walk.size(); ++number) {
    if (image[number] != number) continue;
    const auto [monitor, state, mode] = walk[number];
    const std::uint32_t left = mode == Mode::recovering ? strategy.forced[monitor][state] : 0;
    const std::uint32_t kind = kinds.intern(4 * left + static_cast<unsigned>(mode), 0);
    of_kind.resize(kinds.size());
    of_kind[kind].push_back(number);
  }
  std::vector<std::uint32_t> labels(walk.size());
  std::vector<std::uint32_t> used(game.columns());
  for (const auto& numbers : of_kind) {
    for (const std::uint32_t number : numbers) labels[number] = used[walk[number].state]++;
  }
  return labels;
}

}  // namespace

Memory memory_of(const Game& game, const Strategy& strategy, Menus& menus, bool flags) {
  ShieldWalk walk(game, strategy, menus);
  Machine machine = explore(game.alphabet, walk, flags);
  const std::vector<StateId> image =
      equivalent_states(game.alphabet, machine.automaton, machine.colours);
  const std::vector<std::uint32_t> labels = label_all(game, strategy, walk, image);

  Memory memory{std::vector<std::vector<Memory::Row>>(game.columns()),
                bits_for(std::ranges::max(labels) + 1), flags};
  LeafRenamer rename(game.alphabet.diagrams());
  std::vector<Node> leaves;
  for (std::uint32_t number = 0; number < walk.size(); ++number) {
    if (image[number] != number) continue;
    Memory::Row& row = machine.rows[number];
    row.label = labels[number];
    leaves.clear();
    for (const StateId target : machine.automaton.targets(number))
      leaves.push_back(leaf(labels[image[target]]));
    row.next_label = rename(machine.automaton.shape(number), leaves);
    memory.rows[walk[number].state].push_back(std::move(row));
  }
  for (auto& rows : memory.rows) std::ranges::sort(rows, {}, &Memory::Row::label);
  return memory;
}

}  // namespace shieldsynth
