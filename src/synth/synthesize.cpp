#include "shieldsynth/synth/synthesize.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <set>

#include "fleet_synthesis.hpp"
#include "joining.hpp"
#include "shieldsynth/base/stage_names.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/synth/whole.hpp"
#include "solved_part.hpp"

namespace shieldsynth {
namespace {

void check_options(const SynthesisOptions& options) {
  if (options.max_k && options.kind == Kind::permissive) {
    throw Error(Status::error,
                "--max-k does not go with --kind permissive, which has no recovery to bound");
  }
  if (options.engine == Engine::symbolic && options.kind != Kind::permissive) {
    throw Error(Status::error,
                "--engine symbolic builds no monitor, so it goes with --kind permissive alone");
  }
}

bool is_small_as_a_whole(const Specification& specification, const Context& context) {
  // Room for a product within a part that later rules prune.
  constexpr Budget kBudget{2 * kMostUnsplitStates, 40 * kMostUnsplitStates};
  const std::optional<WholeAutomaton> whole = whole_automaton(specification, kBudget, context);
  return whole && whole->minimal.size() <= kMostUnsplitStates;
}

/// Solves each model, side by side. What goes wrong in the first part to fail is what counts.
std::vector<SolvedPart> solve_all(const Specification& specification,
                                  const std::vector<Specification>& parts,
                                  const std::vector<std::size_t>& models, SynthesisOptions options,
                                  const Context& context) {
  constexpr std::size_t kNanosecondsPerPart = 300'000;
  options.status_flags = options.status_flags || !specification.latches.empty();
  std::vector<std::size_t> distinct = models;
  sort_unique(distinct);
  std::vector<SolvedPart> solved(parts.size());
  std::vector<std::exception_ptr> errors(parts.size());
  std::atomic<std::size_t> last_needed = parts.size();
  context.parallel_for(
      distinct.size(), kNanosecondsPerPart, [&](std::size_t begin, std::size_t end) {
        for (const std::size_t i : std::span(distinct).subspan(begin, end - begin)) {
          if (i > last_needed) return;
          const bool others_assume = parts[i].assumptions.size() < specification.assumptions.size();
          try {
            solved[i] = solve_part(parts[i], options, others_assume, context);
          } catch (const Error&) {
            errors[i] = std::current_exception();
          }
          if (errors[i] || solved[i].status == Status::unrealizable) last_needed = i;
        }
      });
  for (const std::size_t i : distinct) {
    if (errors[i]) std::rethrow_exception(errors[i]);
    if (solved[i].status == Status::unrealizable) break;
  }
  return solved;
}

void add_promises(Shield& shield) {
  // Those of a part that has nothing to recover from.
  std::vector<Figures> figures{{.k = 1}};
  if (shield.kind == Kind::admissible) figures[0].l = 1;
  for (const ShieldPart& part : shield.parts) {
    if (part.figures) figures.push_back(*part.figures);
  }
  if (shield.kind == Kind::permissive) return;
  shield.l = std::ranges::max(figures, {}, &Figures::l).l;
  if (std::ranges::min(figures, {}, &Figures::k).k)
    shield.k = std::ranges::max(figures, {}, &Figures::k).k;
}

}  // namespace

std::vector<Specification> parts_to_solve(const Specification& specification,
                                          const SynthesisOptions& options, const Context& context) {
  context.begin_stage("parts");
  std::vector<Specification> parts = parts_of(specification);
  const auto splits = [&] {
    if (options.split) return *options.split;
    return specification.split || options.kind == Kind::permissive ||
           !is_small_as_a_whole(specification, context);
  };
  if (parts.size() > 1 && splits()) return parts;
  // An input that no rule reads may be too wide for an automaton.
  const auto is_wide = [](const Signal& one) { return one.type.width() > kMaxLetterSignalBits; };
  if (parts.size() == 1 && std::ranges::any_of(specification.signals, is_wide)) return parts;
  return {with_latches_as_inputs(specification)};
}

Synthesis synthesize(const Specification& specification, const SynthesisOptions& options,
                     const Context& context) {
  check_options(options);
  check_kind(specification, options.kind);
  if (!options.joint_fleets && has_separation(specification)) {
    SynthesisOptions of_vehicles = options;
    of_vehicles.in_fleet = true;
    return synthesize_with_fleets(specification, of_vehicles, context);
  }
  std::vector<Specification> parts = parts_to_solve(specification, options, context);
  const std::vector<std::size_t> models = models_of(parts);
  std::vector<SolvedPart> solved = solve_all(specification, parts, models, options, context);
  for (const Status status : {Status::unrealizable, Status::no_bound}) {
    const auto failed = std::ranges::find(solved, status, &SolvedPart::status);
    if (failed != solved.end()) return {status, std::nullopt, std::move(failed->failed)};
  }

  context.begin_stage(kCircuitStage);
  Shield shield{specification, options.kind};
  std::vector<PlacedPart> placed;
  std::set<const RuleBody*> lasting;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    placed.push_back({&parts[i], &parts[models[i]], solved[models[i]].circuit.get(),
                      solved[models[i]].fallback});
    for (const std::size_t rule : solved[models[i]].fallback)
      lasting.insert(parts[i].rules[rule].body.get());
  }
  shield.circuit = joined(specification, placed, options, context);
  for (const Rule& rule : specification.rules) {
    if (!specification.assumptions.empty() && lasting.contains(rule.body.get()))
      shield.fallback.push_back(rule.name);
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const SolvedPart& model = solved[models[i]];
    shield.parts.push_back({std::move(parts[i]), model.engine, model.tables, model.circuit,
                            model.figures, model.fallback});
  }
  add_promises(shield);
  return {Status::ok, std::move(shield)};
}

}  // namespace shieldsynth
