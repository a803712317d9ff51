#include "shield_walk.hpp"

#include <algorithm>

namespace shieldsynth {
namespace {

/// A state and a mode are packed into one number, with the mode as its last digit in this base.
constexpr unsigned kModeCodes = 4;
static_assert(static_cast<unsigned>(Mode::fail_safe) < kModeCodes);

}  // namespace

ShieldWalk::ShieldWalk(const Game& game, const Strategy& strategy, Menus& menus)
    : game_(game),
      strategy_(strategy),
      menus_(menus),
      diagrams_(game.alphabet.diagrams()),
      products_(diagrams_),
      monitor_step_(diagrams_, game.monitor),
      restart_(diagrams_.new_operation()) {
  number_of({only(kInitialState), kInitialState, Mode::following});
}

std::uint32_t ShieldWalk::number_of(const Configuration& configuration) {
  return configurations_.intern(
      configuration.monitor,
      kModeCodes * configuration.state + static_cast<unsigned>(configuration.mode));
}

Configuration ShieldWalk::operator[](std::size_t number) const {
  const auto [monitor, rest] = configurations_.pair(number);
  return {MonitorId{monitor}, StateId{rest / kModeCodes}, static_cast<Mode>(rest % kModeCodes)};
}

const Transitions& ShieldWalk::design_steps(const Configuration& from) {
  Node diagram = edge_leaf(0);
  if (from.mode != Mode::fail_safe) {
    diagram = monitor_step_(from.monitor);
    if (diagrams_.where(diagram, kIllegal) != kFalse) {
      diagram = diagrams_.combine(restart_, diagram, monitor_step_(game_.alone(from.state)),
                                  [](Node x, Node own) { return x == kIllegal ? own : x; });
    }
  }
  const std::uint32_t id = design_diagrams_.intern(diagram);
  if (id == design_steps_.size()) design_steps_.push_back(split_targets(diagrams_, diagram));
  return design_steps_[id];
}

const ShieldWalk::Reaction& ShieldWalk::reaction(StateId state, Node situations,
                                                 std::span<const MoveId> moves,
                                                 std::span<const Pick> picks) {
  const Node shape = game_.automaton.shape(state);
  std::vector<std::uint64_t> pattern{pair_key(situations, shape), game_.board.menu(state),
                                     menus_.staying().places(game_.automaton, state)};
  for (std::size_t i = 0; i < picks.size(); ++i) {
    pattern.insert(pattern.end(), {picks[i], moves[i] - game_.moves.first[state]});
  }
  const auto [id, added] = patterns_.insert(pattern);
  if (!added) return reactions_[id];

  std::vector<const Correction*> corrections;
  std::vector<std::uint32_t> correction_in;
  for (std::size_t i = 0; i < picks.size(); ++i) {
    const Correction* correction = picks[i] == kPass ? &menus_.identity()
                                   : picks[i] == kEveryEdge
                                       ? &menus_.permissive(game_.board, state)
                                       : &menus_.correction(game_, state, moves[i], picks[i]);
    const auto found = std::ranges::find(corrections, correction);
    correction_in.push_back(static_cast<std::uint32_t>(found - corrections.begin()));
    if (found == corrections.end()) corrections.push_back(correction);
  }
  const Node which = diagrams_.map_leaves(
      situations, [&](Node x) { return is_edge(x) ? leaf(correction_in[edge_of(x)]) : kDontCare; });
  Correction whole(menus_.nearest().groups().size(), kDontCare);
  for (std::uint32_t i = 0; i < corrections.size(); ++i) {
    const Node letters = diagrams_.where(which, leaf(i));
    for (std::size_t group = 0; group < whole.size(); ++group) {
      whole[group] = diagrams_.choose(letters, (*corrections[i])[group], whole[group]);
    }
  }
  const Node edge_taken = menus_.nearest().follow(shape, whole);
  return reactions_.emplace_back(Reaction{std::move(whole), edge_taken});
}

ShieldWalk::Step ShieldWalk::step(std::size_t number) {
  game_.context().check(size());
  const Configuration from = (*this)[number];
  const Transitions& design = design_steps(from);

  // A situation is a step of the monitor together with a move of the true state.
  const auto [situations, pairs] = products_(design.shape, game_.moves.by_letter[from.state]);
  std::vector<MonitorStep> monitor_steps;
  std::vector<MoveId> moves;
  std::vector<Pick> picks;
  for (const auto& [design_edge, nth] : pairs) {
    monitor_steps.push_back(MonitorStep::of(design.targets[design_edge]));
    moves.push_back(game_.moves.nth(from.state, nth));
    const auto [target, misstep] = monitor_steps.back();
    const Mode mode = strategy_.mode_of_step(from.mode, misstep);
    if (mode == Mode::recovering) {
      picks.push_back(menus_.best_edges(game_, strategy_, target, moves.back()));
    } else {
      picks.push_back(mode == Mode::fail_safe ? kEveryEdge : kPass);
    }
  }

  const Reaction& taken = reaction(from.state, situations, moves, picks);
  const auto [shape, edges] = products_(situations, taken.edge_taken);
  Step result{shape, {}, &taken.correction};
  for (const auto& [situation, edge] : edges) {
    const auto [target, misstep] = monitor_steps[situation];
    const StateId state = game_.automaton.targets(from.state)[edge];
    const Mode mode =
        strategy_.mode_after(strategy_.mode_of_step(from.mode, misstep), target, state);
    const MonitorId monitor = mode == Mode::fail_safe ? game_.alone(state) : target;
    result.edges.push_back({number_of({monitor, state, mode}), misstep});
  }
  return result;
}

}  // namespace shieldsynth
