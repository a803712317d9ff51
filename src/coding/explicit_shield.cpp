#include "shieldsynth/coding/explicit_shield.hpp"

#include <algorithm>
#include <utility>

#include "advice.hpp"
#include "assemble.hpp"
#include "recoveries.hpp"
#include "shieldsynth/base/stage_names.hpp"

namespace shieldsynth {
namespace {

/// Fills in the figures. With no strategy of the kind asked for, returns the admissible one, which
/// is then unbounded too.
SolvedGame solve_game(const Alphabet& alphabet, const Automaton& minimal, const Board& board,
                      Kind kind, Menus& menus, Figures& figures) {
  SolvedGame solved{build_game(alphabet, minimal, board)};
  const Game& game = solved.game;
  figures.monitor_states = game.rows();
  figures.positions = count_bits(game.reached);

  alphabet.context().begin_stage(kSolveStage);
  auto stabilizing = kind == Kind::k_stabilizing ? stabilizing_strategy(game) : std::nullopt;
  solved.strategy = stabilizing ? std::move(stabilizing->strategy) : admissible_strategy(game);
  solved.footprint = footprint_of(game, solved.strategy);
  if (stabilizing) figures.k = stabilizing->k;
  if (kind == Kind::admissible) {
    figures.l = longest_helped_recovery(solved.strategy);
    if (solved.strategy.is_bounded()) {
      figures.k = exact_k(game, solved.strategy, solved.footprint, menus);
    }
  }
  return solved;
}

std::unique_ptr<Nearest> nearest_for(const RuleAutomata& specification, const Automaton& minimal,
                                     const ExplicitOptions& options) {
  const Alphabet& alphabet = *specification.alphabet;
  if (is_steered(specification.source)) {
    return steered_nearest(alphabet, specification.source.priority);
  }
  return options.as_if_large ? nearest_by_diagram(alphabet) : make_nearest(alphabet, minimal);
}

/// Everything up to the circuits to choose from. The game's tables are gone when it returns.
ExplicitSynthesis build_circuits(const RuleAutomata& specification, const ExplicitOptions& options,
                                 std::vector<ShieldCircuit>& circuits) {
  const Alphabet& alphabet = *specification.alphabet;
  alphabet.context().begin_stage("product");
  ExplicitShield shield{specification, options.kind};
  shield.minimal = compose(alphabet, environment_of(specification), all_rules(specification));
  std::optional<Serving> serving;
  if (!specification.source.goals.empty() && !shield.minimal.empty()) {
    alphabet.context().begin_stage("goals");
    UnfoldedConditions goals = unfold_goals(specification);
    shield.minimal = with_goals_kept(specification, goals, shield.minimal);
    serving.emplace(specification, std::move(goals), shield.minimal);
  }
  if (shield.minimal.empty()) return {.status = Status::unrealizable};
  shield.figures.states = shield.minimal.size();

  Menus menus(alphabet, nearest_for(specification, shield.minimal, options));
  Narrowing narrowing(specification, menus.staying());
  const SplitBoard board = narrowing.board_of(serving ? serving->states() : shield.minimal);
  if (serving) serving->plan(board, narrowing, menus);

  std::optional<FallbackPlay> fallback;
  if ((options.falls_back && !specification.assumptions.empty()) ||
      (options.others_assume && options.kind != Kind::permissive)) {
    const Fallback kept = fallback_of(specification, shield.minimal);
    for (const CompiledRule* rule : kept.rules) shield.fallback.push_back(rule->name);
    fallback = {kept.rules, kept.automaton, narrowing.board_of(kept.automaton)};
  }

  std::optional<SolvedGame> solved;
  if (options.kind != Kind::permissive) {
    solved.emplace(
        solve_game(alphabet, shield.minimal, board, options.kind, menus, shield.figures));
    const std::optional<unsigned> k = shield.figures.k;
    if (k ? *k > options.max_k.value_or(*k)
          : options.max_k || options.kind == Kind::k_stabilizing) {
      return {.status = Status::no_bound,
              .figures = shield.figures,
              .slow_recovery = slowest_run(solved->game, solved->strategy, menus, k)};
    }
  }
  alphabet.context().begin_stage(kCircuitStage);
  circuits = assemble(shield, board, solved ? &*solved : nullptr, fallback ? &*fallback : nullptr,
                      serving ? &*serving : nullptr, menus, options);
  const Figures figures = shield.figures;
  return {.figures = figures, .shield = std::move(shield)};
}

ShieldCircuit smallest(std::vector<ShieldCircuit> circuits, const Context& context) {
  if (circuits.size() == 1) return std::move(circuits[0]);
  context.begin_stage("gates");
  std::vector<std::size_t> sizes;
  sizes.reserve(circuits.size());
  for (const ShieldCircuit& circuit : circuits)
    sizes.push_back(lower(circuit, context).and_count());
  return std::move(
      circuits[static_cast<std::size_t>(std::ranges::min_element(sizes) - sizes.begin())]);
}

}  // namespace

ExplicitSynthesis synthesize_explicitly(const RuleAutomata& specification,
                                        const ExplicitOptions& options) {
  ensure(!options.max_k || options.kind != Kind::permissive, "only a recovery has a bound");
  check_kind(specification.source, options.kind);
  try {
    std::vector<ShieldCircuit> circuits;
    ExplicitSynthesis synthesis = build_circuits(specification, options, circuits);
    if (synthesis.shield) {
      synthesis.shield->module = smallest(std::move(circuits), specification.alphabet->context());
    }
    return synthesis;
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
    throw with_advice(error, specification);
  } catch (const std::bad_alloc&) {
    const std::string stage = specification.alphabet->context().stage();
    throw with_advice(Error(Status::limit, "stopped in the " + stage + " stage: memory ran out"),
                      specification);
  }
}

}  // namespace shieldsynth
