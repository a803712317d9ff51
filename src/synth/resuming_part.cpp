#include "resuming_part.hpp"

#include <algorithm>
#include <utility>

#include "reloaded_rules.hpp"
#include "shieldsynth/base/stage_names.hpp"
#include "shieldsynth/correct/choose.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "word_circuit.hpp"

namespace shieldsynth {
namespace {

class ResumingAssembler {
 public:
  ResumingAssembler(const Specification& part, const Observers& observers, RestartSolution solution)
      : part_(part),
        observers_(observers),
        builder_(std::move(solution.module)),
        solution_(std::move(solution)),
        falls_back_(builder_.input("falls_back", 1)),
        choice_(choice_of_outputs(part, observers, builder_)) {
    for (std::size_t rule = 0; rule < observers.rules.size(); ++rule) {
      const bool lasts = std::ranges::binary_search(solution_.fallback_rules, rule);
      (lasts ? choice_.demands : whole_).push_back(builder_.invert(observers.rules[rule].breach));
    }
    choice_.demands.push_back(solution_.stays_safe);
    whole_.push_back(solution_.stays_whole);
    ir::Copier as_designed(builder_.module(), builder_);
    as_designed.keep_names(false);
    for (const OutputChoice::Output& output : choice_.outputs)
      as_designed.bind(output.sent, output.design);
    const ir::Id in_mode = builder_.select(falls_back_, solution_.soonest, builder_.all(whole_));
    answers_.allowed = as_designed(builder_.both(builder_.all(choice_.demands), in_mode));
  }

  void correct_by_words(const Context& context) {
    for (const ir::Id demand : whole_)
      choice_.demands.push_back(builder_.either(falls_back_, demand));
    choice_.demands.push_back(builder_.implies(falls_back_, solution_.soonest));
    answers_.goals =
        demand_goals(part_, observers_, solution_.serving, falls_back_, builder_, choice_);
    answers_.chosen = choose_outputs(builder_, choice_, context);
    answers_.misstep = recovering_ = deviating_ = deviates(builder_, choice_, answers_.chosen);
  }

  /// `tables` is the shield of `reloaded`.
  void correct_by_tables(const ReloadedRules& reloaded, const ShieldCircuit& tables,
                         const Context& context) {
    choice_.demands.push_back(solution_.soonest);
    answers_.chosen = choose_outputs(builder_, choice_, context);
    ir::Copier copy(tables.module, builder_);
    for (std::size_t i = 0; i < reloaded.sources.size(); ++i)
      copy.bind(tables.module.inputs[i].value, reloaded.sources[i]);
    for (const ir::Register& held : tables.module.registers)
      solution_.lapses.push_back({copy(held.present), held.initial});
    for (std::size_t i = 0; i < answers_.chosen.size(); ++i) {
      const ir::Id whole = copy(tables.corrected[tables.input_count + i]);
      answers_.chosen[i] = builder_.select(falls_back_, answers_.chosen[i], whole);
    }
    deviating_ = deviates(builder_, choice_, answers_.chosen);
    const auto flag = [&](std::optional<ir::Id> own) {
      return own ? builder_.select(falls_back_, deviating_, copy(*own)) : deviating_;
    };
    answers_.misstep = flag(tables.misstep);
    recovering_ = flag(tables.status(kRecovering));
    copy.close();
  }

  ShieldCircuit finish(bool others_assume) && {
    const auto [failed, breach, stuck] = restart_signs(builder_, part_, observers_, solution_);
    ir::Id any_breach = breach;
    ir::Id any_stuck = stuck;
    if (others_assume) {
      answers_.extras = {builder_.input("any_breach", 1), builder_.input("any_stuck", 1)};
      any_breach = builder_.either(breach, answers_.extras[0]);
      any_stuck = builder_.either(stuck, answers_.extras[1]);
    }
    const ir::Id restarts = builder_.named(builder_.either(failed, any_breach), "restarts");
    const ir::Id falls_back = builder_.named(builder_.both(restarts, any_stuck), "falls_back");

    std::vector<ir::Id*> words{&answers_.allowed, &answers_.misstep, &deviating_, &recovering_};
    for (ir::Id& word : answers_.chosen) words.push_back(&word);
    lapse_when(builder_, restarts, solution_.lapses, words);
    builder_.set_next(failed, falls_back);
    answers_.restart = {restarts, falls_back};
    answers_.stand_ins = {{falls_back_, falls_back}};
    answers_.flags = {{kDeviating, deviating_},
                      {kRecovering, recovering_},
                      {kAssumptionBroken, builder_.either(breach, falls_back)},
                      {kBreach, breach},
                      {kCannotRestart, stuck}};
    return circuit_with_answers(part_, observers_, builder_.module(), answers_);
  }

 private:
  const Specification& part_;
  const Observers& observers_;
  ir::Builder builder_;
  RestartSolution solution_;
  ir::Id falls_back_;  ///< An input that stands for that word, which no lapse may change.
  OutputChoice choice_;
  std::vector<ir::Id> whole_;  ///< What is demanded beyond the fallback rules.
  WordAnswers answers_;
  ir::Id deviating_{};
  ir::Id recovering_{};
};

/// As any other command finds it: with each vehicle where it was sent.
bool is_realizable_unbroken(const Specification& part, const Context& context) {
  const Observers observers = observe(part, context);
  RuleGames games(part, observers, context);
  return games.can_meet_goals();
}

}  // namespace

bool takes_restarts(const Specification& part, const SynthesisOptions& options,
                    bool others_assume) {
  const bool has_monitor = options.kind != Kind::permissive && !part.rules.empty();
  return resumes(part) || (part.resume && others_assume && (has_monitor || !part.goals.empty()));
}

SolvedPart solve_resuming_part(const Specification& part, const SynthesisOptions& options,
                               bool others_assume, const Context& context) {
  if (!part.goals.empty() && options.engine == Engine::explicit_states) {
    throw Error(Status::limit,
                "the explicit engine cannot pursue a goal in a shield that resumes; leave out "
                "--engine explicit",
                part.goals[0].where);
  }
  context.begin_stage(kGameStage);
  if (!is_realizable_unbroken(part, context))
    return {Status::unrealizable, FailedPart{part, Engine::symbolic}};
  const bool by_tables =
      (options.kind != Kind::permissive || options.engine == Engine::explicit_states) &&
      !part.rules.empty() && part.bit_count(Direction::output) > 0;
  const Observers observers = observe_as_run(part, context);
  std::optional<RestartSolution> solution = solve_restarts(part, observers, by_tables, context);
  if (!solution) {
    throw Error(Status::error, "the rules cannot be kept from any place that a vehicle may be at",
                part.assumptions.at(0).where);
  }
  SolvedPart solved{.engine = by_tables ? Engine::explicit_states : Engine::symbolic,
                    .fallback = solution->fallback_rules};
  ReloadedRules reloaded;
  SolvedPart inner;
  if (by_tables) {
    inner = advising_on_monitor(part, options, context, [&](const Context& limited) {
      reloaded = reloaded_rules(part, observers, *solution, limited);
      return solve_explicitly(reloaded.specification, options, Breaches::ignored, limited);
    });
    if (inner.status == Status::no_bound) return inner;
    ensure(inner.status == Status::ok, "a restart that succeeds has a shield");
    solved.figures = inner.figures;
  }
  context.begin_stage("correction");
  ResumingAssembler assembler(part, observers, std::move(*solution));
  if (by_tables) {
    assembler.correct_by_tables(reloaded, *inner.circuit, context);
  } else {
    assembler.correct_by_words(context);
  }
  solved.circuit =
      std::make_shared<const ShieldCircuit>(std::move(assembler).finish(others_assume));
  return solved;
}

}  // namespace shieldsynth
