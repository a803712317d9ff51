#include "checked_part.hpp"

#include <numeric>

#include "shieldsynth/base/stage_names.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/coding/goal_board.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {

CheckedPart::CheckedPart(const Specification& part, Engine asked, const Context& context)
    : part_(part),
      context_(context),
      must_be_explicit_(asked == Engine::explicit_states && part.bit_count(Direction::output) > 0) {
  const auto compile = [&] { return compile_rules(part, context); };
  if (must_be_explicit_) {
    automata_ = compile();
  } else if (asked == Engine::automatic && engine_for(part, context) == Engine::explicit_states) {
    automata_ = unless_too_large(context, compile);
  }
  if (automata_) {
    reads_ = signals_read(*automata_);
  } else {
    observers_ = observe(part, context);
    reads_ = signals_read(part, observers_);
  }
}

bool CheckedPart::is_realizable() {
  if (automata_) {
    context_.begin_stage("product");
    const RuleAutomata& automata = *automata_;
    const auto solve = [&] {
      safe_ = compose(*automata.alphabet, environment_of(automata), all_rules(automata));
      return with_goals_kept(automata, safe_);
    };
    std::optional<Automaton> minimal =
        must_be_explicit_ ? std::optional(solve()) : unless_too_large(context_, solve);
    if (minimal) {
      minimal_ = std::move(*minimal);
      return !minimal_.empty();
    }
    automata_.reset();
    observers_ = observe(part_, context_);
  }
  context_.begin_stage(kGameStage);
  games_ = std::make_unique<RuleGames>(part_, observers_, context_);
  return games_->can_meet_goals();
}

RuleIndices CheckedPart::fallback_rules() {
  RuleIndices rules;
  if (part_.assumptions.empty()) {
    rules.resize(part_.rules.size());
    std::iota(rules.begin(), rules.end(), 0);
  } else if (part_.resume) {
    const auto solution = solve_symbolically(part_, observe_as_run(part_, context_), context_);
    if (solution) rules = solution->fallback_rules;
  } else if (automata_) {
    for (const CompiledRule* rule : fallback_of(*automata_, minimal_).rules)
      rules.push_back(static_cast<std::size_t>(rule - automata_->rules.data()));
  } else {
    rules = solve_symbolically(part_, observers_, context_).value().fallback_rules;
  }
  return rules;
}

void CheckedPart::find_vacuous(Vacuity& found) {
  if (automata_) {
    find_vacuity(*automata_, safe_, found);
  } else {
    find_vacuity(part_, observers_, *games_, context_, found);
  }
  if (!resumes(part_)) return;
  // What the assumptions and other rules leave out, a restart may bring about.
  std::erase_if(found.idle_rules, [](const auto& one) { return one.cause.has_value(); });
  std::erase_if(found.dead_triggers, [](const auto& one) { return one.cause.has_value(); });
}

}  // namespace shieldsynth
