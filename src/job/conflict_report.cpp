// Explains an unrealizable part, by the engine that tells most.
#include <algorithm>

#include "checked_part.hpp"
#include "shieldsynth/explain/conflict.hpp"
#include "shieldsynth/explain/goal_conflict.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

class ConflictReporter {
 public:
  ConflictReporter(const Specification& part, Report& report)
      : part_(part), report_(report), earlier_(report.diagnostics) {}

  void explain(const RuleAutomata& automata) {
    const std::vector<const CompiledRule*> rules = minimal_conflict(automata);
    Conflict conflict{.allows_nothing = rules.back()->automaton.empty()};
    for (const CompiledRule* rule : rules)
      conflict.rules.push_back(static_cast<std::size_t>(rule - automata.rules.data()));
    name(conflict);
    report_.summary += play_text(automata, rules, winning_play(automata, rules));
  }

  void explain_symbolically(const Context& context) {
    // As bdd.hpp counts it. The play of a circuit's game costs as much as its verdict again.
    constexpr std::uint64_t kEffort = 100'000'000;
    constexpr std::uint64_t kEffortOnCircuit = 5'000'000;
    constexpr std::size_t kMostMoves = 2'000;
    const Observers observers = observe(part_, context);
    RuleGames games(part_, observers, context);
    games.allow(has_circuit_rule(part_) ? kEffortOnCircuit : kEffort);
    const RuleIndices rules = games.minimal_conflict();
    name({rules});
    report_.summary += play_text(part_, observers, rules, games.winning_play(rules, kMostMoves));
  }

 private:
  /// Takes the place of what an earlier try has said.
  void name(const Conflict& conflict) {
    auto& names = report_.conflict.emplace();
    for (const std::size_t rule : conflict.rules) names.push_back(part_.rules[rule].name);
    report_.diagnostics = earlier_;
    for (const Diagnostic& one : conflict_diagnostics(part_, conflict))
      report_.diagnostics.push_back(one);
    report_.summary = conflict_text(part_, conflict);
  }

  const Specification& part_;
  Report& report_;
  Diagnostics earlier_;
};

IsRealizable verdicts_by(Engine asked, const Context& context) {
  return [asked, &context](const Specification& part) {
    return CheckedPart(part, asked, context).is_realizable();
  };
}

/// False if the rules conflict even without the goals.
bool explain_goals(const Specification& part, Engine asked, const Context& context,
                   Report& report) {
  constexpr Budget kWorthPlay{1'000'000, 10'000'000};
  Specification rules_alone = part;
  rules_alone.goals.clear();
  if (!verdicts_by(asked, context)(rules_alone)) return false;
  report.summary = "Unrealizable: the rules can be kept, but the goals cannot be met with them.\n";
  const Specification conflict = minimal_goal_conflict(part, verdicts_by(asked, context));
  report.conflict = goal_conflict_names(conflict);
  for (const Diagnostic& one : goal_conflict_diagnostics(conflict))
    report.diagnostics.push_back(one);
  report.summary = goal_conflict_text(conflict);
  within_limits("the play that shows the conflict", report,
                [&] { report.summary += looping_play_text(conflict, context.within(kWorthPlay)); });
  report.summary += goal_remedy_text(conflict);
  return true;
}

}  // namespace

void check_promises(const Specification& part, Engine asked, const Context& context,
                    Report& report) {
  within_limits("the check of the promises", report, [&] {
    warn_of_blocked_promises(part, verdicts_by(asked, context), report.diagnostics);
  });
}

bool is_narrow(const Specification& specification) {
  constexpr unsigned kWidest = 16;
  constexpr std::size_t kMostBits = 64;
  const auto fits = [&](const Signal& signal) { return signal.type.width() <= kWidest; };
  return std::ranges::all_of(specification.signals, fits) && !has_circuit_rule(specification) &&
         specification.bit_count(Direction::input) + specification.bit_count(Direction::output) <=
             kMostBits;
}

void report_conflict(const FailedPart& failed, Engine asked, const Context& context,
                     Report& report) {
  // Automata also tell what each rule asks for, which is worth some tenths of a second.
  constexpr Budget kWorthAutomata{100'000, 1'000'000};
  const Specification& part = failed.specification;
  report.status = Status::unrealizable;
  report.summary = "Unrealizable: the rules cannot be kept together.\n";
  within_limits("the explanation", report, [&] {
    context.begin_stage("explanation");
    if (!part.goals.empty() && explain_goals(part, asked, context, report)) return;
    ConflictReporter reporter(part, report);
    const auto by_automata = [&] {
      reporter.explain(failed.automata ? *failed.automata
                                       : compile_rules(part, context.within(kWorthAutomata)));
      return true;
    };
    const bool tries_automata = failed.automata || (asked != Engine::symbolic && is_narrow(part));
    if (!tries_automata || !unless_too_large(context, by_automata))
      reporter.explain_symbolically(context);
  });
}

}  // namespace shieldsynth
