// The circuit of a symbolic part: its observers, the tests of the winning region, and the
// correction.
#include <algorithm>

#include "shieldsynth/base/stage_names.hpp"
#include "shieldsynth/correct/choose.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/symbolic/game.hpp"
#include "shieldsynth/synth/shared_counters.hpp"
#include "solved_part.hpp"
#include "vast_maps.hpp"
#include "word_circuit.hpp"

namespace shieldsynth {
namespace {

class SymbolicAssembler {
 public:
  SymbolicAssembler(const Specification& part, const Observers& observers, GameSolution solution)
      : part_(part),
        observers_(observers),
        builder_(std::move(solution.module)),
        solution_(std::move(solution)),
        broken_(builder_.truth(false)) {}

  ShieldCircuit assemble(const SynthesisOptions& options, bool others_assume,
                         const Context& context) {
    if (!part_.assumptions.empty()) watch_assumptions(others_assume);
    OutputChoice choice = demanding_choice();
    for (OutputChoice::Output& output : choice.outputs)
      output.searches = searches_its_map(*output.signal, options);
    const std::vector<ir::Id> of_rules = choice.demands;
    WordAnswers answers{.goals = demand_goals(part_, observers_, solution_.region.serving, broken_,
                                              builder_, choice)};
    answers.chosen = choose_outputs(builder_, choice, context);

    ir::Copier as_designed(builder_.module(), builder_);
    as_designed.keep_names(false);
    for (const OutputChoice::Output& output : choice.outputs)
      as_designed.bind(output.sent, output.design);
    answers.misstep = deviates(builder_, choice, answers.chosen);
    answers.allowed = as_designed(builder_.all(of_rules));
    answers.flags = {{kDeviating, answers.misstep}, {kRecovering, answers.misstep}};
    if (own_broken_) answers.flags.emplace_back(kAssumptionBroken, *own_broken_);
    if (elsewhere_) answers.extras = {*elsewhere_};
    return circuit_with_answers(part_, observers_, builder_.module(), answers);
  }

 private:
  void watch_assumptions(bool others_assume) {
    const ir::Id earlier = builder_.add_register(
        {.name = "was_broken", .holds = "an assumption was broken in an earlier step"}, 1);
    broken_ = own_broken_.emplace(builder_.either(earlier, solution_.illegal));
    builder_.set_next(earlier, broken_);
    if (others_assume)
      broken_ = builder_.either(broken_, elsewhere_.emplace(builder_.input("broken_elsewhere", 1)));
    builder_.named(broken_, "falls_back");
  }

  OutputChoice demanding_choice() {
    OutputChoice choice = choice_of_outputs(part_, observers_, builder_);
    for (std::size_t rule = 0; rule < observers_.rules.size(); ++rule) {
      const ir::Id kept = builder_.invert(observers_.rules[rule].breach);
      const bool lasts = std::ranges::binary_search(solution_.fallback_rules, rule);
      choice.demands.push_back(lasts ? kept : builder_.either(broken_, kept));
    }
    add_region(solution_.region, builder_.invert(broken_), choice);
    if (own_broken_) add_region(solution_.fallback, broken_, choice);
    return choice;
  }

  void add_region(const WinningRegion& region, ir::Id applies, OutputChoice& choice) {
    ir::Copier a_step_on(builder_.module(), builder_);
    a_step_on.keep_names(false);
    for (const ir::Register& held : builder_.module().registers)
      a_step_on.bind(held.present, held.next);
    for (const ir::Id test : region.tests) {
      choice.demands.push_back(builder_.implies(applies, a_step_on(test)));
    }
    for (const ir::Id fact : region.invariant)
      choice.known.push_back(builder_.implies(applies, fact));
  }

  const Specification& part_;
  const Observers& observers_;
  ir::Builder builder_;
  GameSolution solution_;
  ir::Id broken_;
  std::optional<ir::Id> own_broken_;
  std::optional<ir::Id> elsewhere_;
};

}  // namespace

SolvedPart solve_part_symbolically(const Specification& part, const SynthesisOptions& options,
                                   bool others_assume, const Context& context) {
  context.begin_stage("observers");
  const Observers observers = observe(part, context);
  context.begin_stage(kGameStage);
  std::optional<GameSolution> solution = solve_symbolically(part, observers, context);
  if (!solution) return {Status::unrealizable, FailedPart{part, Engine::symbolic}};
  context.begin_stage("correction");
  SolvedPart solved{.engine = Engine::symbolic, .fallback = solution->fallback_rules};
  solved.circuit = std::make_shared<const ShieldCircuit>(
      with_counters_shared(SymbolicAssembler(part, observers, std::move(*solution))
                               .assemble(options, others_assume, context),
                           context));
  return solved;
}

}  // namespace shieldsynth
