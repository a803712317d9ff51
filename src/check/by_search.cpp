#include <algorithm>
#include <utility>

#include "dead_latches.hpp"
#include "goal_referee.hpp"
#include "methods.hpp"
#include "search.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth::check {
namespace {

/// Names the rules behind the wrong output at the end of the moves.
void blame_rules(const Alphabet& alphabet, Obligations assumptions, Obligations rules,
                 const std::vector<Move>& moves, Refutation& refutation) {
  const auto last_reset = std::ranges::find_if(moves.rbegin(), moves.rend(), &Move::in_reset);
  for (auto move = last_reset.base(); move != moves.end(); ++move) {
    if (!move->is_step) continue;
    advance(alphabet, assumptions, move->corrected);
    advance(alphabet, rules, move->corrected);
  }
  for (const Obligation& rule : rules) {
    if (rule.state == kNoState) refutation.rules.push_back(rule.rule->name);
  }
  refutation.breaks_at_once = !refutation.rules.empty();
  if (refutation.breaks_at_once) return;
  if (!referee_of(alphabet, assumptions, rules).empty()) {
    refutation.fault = "after the shield's output, the goals can no longer be guaranteed";
    return;
  }
  refutation.rules = names_of(conflict_among(alphabet, assumptions, rules));
}

/// The claims that speak of other outputs than those sent, which the referees do not follow.
void claim_by_observers(Bench& bench, const Trial& trial) {
  const bool has_rule_flags =
      std::ranges::count(trial.subject.flags, Flag::Role::rule, &FlagNet::role) > 0;
  if (!has_rule_flags && !is_steered(trial.specification)) return;
  for (const Specification& part : parts_of(trial.specification)) {
    Rulebook& book = trial.shelf.book_of(part);
    Seat seat(bench, part, book);
    seat.claim_rule_flags();
    // A correction that serves a goal may pass over any preference.
    if (!book.gates().wishes.empty() && part.goals.empty()) seat.claim_steering(book.wrong());
  }
}

/// The bench as a netlist, whose flags are the probes.
Candidate probed(Bench& bench, GoalWatch& watch, const Trial& trial, const Context& context) {
  const Subject& subject = trial.subject;
  Graph& graph = bench.graph;
  Wires literals{inverted(bench.consistent)};
  for (const Claim::When excused : {Claim::When::once_broken, Claim::When::while_assumed}) {
    Wires failures;
    for (const Claim& claim : bench.claims) {
      if (claim.when != excused) failures.push_back(claim.fails);
    }
    literals.push_back(graph.any(failures));
  }
  literals.insert(literals.end(), {watch.late, watch.is_whole});
  literals.insert(literals.end(), watch.marks.begin(), watch.marks.end());
  const auto probes = std::ssize(literals);
  std::vector<unsigned> widths;
  std::size_t extras = graph.inputs().size();
  for (std::size_t s = 0; s < bench.signals.size(); ++s) {
    extras -= widths.emplace_back(bench.signals[s].type.width());
    if (bench.signals[s].is_output())
      literals.insert(literals.end(), bench.sent[s].begin(), bench.sent[s].end());
  }
  if (extras > kFirstLetterVariable)
    context.refuse("the shield has too many undefined values and unknown inputs for a search");
  widths.resize(widths.size() + extras, 1);

  watch.cut(graph, literals);
  std::optional<Graph> cleared;
  if (!trial.specification.assumptions.empty()) {
    const auto outputs = literals.begin() + probes;
    cleared = with_dead_latches_cleared(bench, Wires(literals.begin(), outputs),
                                        Wires(outputs, literals.end()));
  }
  Candidate candidate{netlist_of(cleared ? *cleared : graph, widths, literals), subject.extras,
                      subject.needs_reset};
  candidate.extras.resize(extras);
  auto literal = literals.begin();
  for (std::ptrdiff_t probe = 0; probe < probes; ++probe)
    candidate.netlist.flags.push_back({.value = *literal++});
  for (const Signal& signal : bench.signals) {
    const unsigned width = signal.is_output() ? signal.type.width() : 0;
    candidate.netlist.corrected.emplace_back(literal, literal + width);
    literal += width;
  }
  return candidate;
}

sat::Run run_of(const std::vector<Move>& moves, const std::vector<Signal>& signals) {
  sat::Run run;
  for (const Move& move : moves) {
    std::vector<bool>& inputs = run.emplace_back();
    for (std::size_t s = 0; s < signals.size(); ++s) {
      for (unsigned bit = 0; bit < signals[s].type.width(); ++bit)
        inputs.push_back(((move.design[s] >> bit) & 1U) != 0);
    }
    for (const Code extra : move.extras) inputs.push_back(extra != 0);
  }
  return run;
}

FallbackReferee fallback_for(const Trial& trial, const Alphabet& alphabet, Obligations rules,
                             const Referee& referee) {
  if (trial.specification.assumptions.empty()) return {};
  if (const auto& claimed = trial.options.fallback) {
    std::erase_if(rules, [&](const Obligation& one) { return !claimed->contains(one.rule->name); });
  }
  return fallback_referee(alphabet, rules, referee);
}

/// All but the rules behind a wrong output that a referee has seen.
Refutation refutation_of(const SearchResult& result, const Bench& bench, const GoalWatch& watch,
                         const Specification& specification) {
  Refutation refutation;
  const auto* alarm = std::get_if<Alarm>(&result.failure.value());
  std::size_t left = result.moves.size();
  refutation.cycles =
      bench.cycles_of(run_of(result.moves, bench.signals), [&](const sat::Lanes& lanes) {
        if (--left == 0 && alarm != nullptr && !watch.cuts())
          blame_claim(bench.claims, lanes, alarm->is_broken, refutation);
      });
  if (alarm == nullptr) refutation.property = std::get<Property>(result.failure.value());
  if (refutation.property == Property::goal) {
    refutation.rules = {specification.goals[result.goal].name};
    refutation.loop_start = result.loop_start;
  } else if (refutation.property == Property::transparency && !specification.goals.empty()) {
    refutation.fault = kUnexcusedChange;
  }
  return refutation;
}

}  // namespace

Refutation refutation_by_claims(const Bench& bench, const sat::Run& run) {
  Refutation refutation;
  std::size_t left = run.size();
  refutation.cycles = bench.cycles_of(run, [&](const sat::Lanes& lanes) {
    if (--left == 0) blame_claim(bench.claims, lanes, false, refutation);
  });
  return refutation;
}

void search_claims(Bench& bench, GoalWatch& watch, const Trial& trial, std::size_t most_states,
                   Verdict& verdict, const Context& context) {
  const auto alphabet = alphabet_of(with_latches_as_inputs(trial.specification), context);
  // To this referee no input is legal, so that it asks nothing of its own.
  const SearchResult result =
      search(*alphabet, probed(bench, watch, trial, context), {kIllegal}, {edge_leaf(0)},
             {.method = trial.options.method}, trial.specification.goals.size(), most_states);
  verdict.states = result.states;
  if (!result.failure) return;
  verdict.status = Status::refuted;
  verdict.refutation = refutation_of(result, bench, watch, trial.specification);
}

Verdict by_search(const Trial& trial, const RuleAutomata& automata, std::size_t most_states,
                  const Timing& timing) {
  const Alphabet& alphabet = *automata.alphabet;
  const Obligations assumptions = from_the_start(automata.assumptions);
  const Obligations rules = from_the_start(automata.rules);
  refuse_flawed_assumptions(automata);
  const Referee referee = referee_with_goals(automata);
  if (referee.empty())
    return {.status = Status::unrealizable, .conflict = conflict_with_goals(automata)};
  const FallbackReferee fallback = fallback_for(trial, alphabet, rules, referee);

  Bench bench(trial.specification, trial.subject, trial.options.is_permissive);
  claim_by_observers(bench, trial);
  GoalWatch watch(bench, trial.specification, trial.subject, timing, alphabet.context());
  const SearchResult result =
      search(alphabet, probed(bench, watch, trial, alphabet.context()), referee, fallback.referee,
             trial.options, trial.specification.goals.size(), most_states);
  Verdict verdict{.fallback = names_of(fallback.rules), .states = result.states};
  if (!result.failure) return verdict;

  verdict.status = Status::refuted;
  Refutation& refutation =
      verdict.refutation.emplace(refutation_of(result, bench, watch, trial.specification));
  if (std::holds_alternative<Alarm>(*result.failure)) return verdict;
  if (refutation.property == Property::correctness) {
    blame_rules(alphabet, assumptions, rules, result.moves, refutation);
  } else if (refutation.property == Property::fallback) {
    blame_rules(alphabet, {}, fallback.rules, result.moves, refutation);
  }
  return verdict;
}

}  // namespace shieldsynth::check
