#include "solved_part.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "resuming_part.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "vast_maps.hpp"

namespace shieldsynth {
namespace {

/// The game of a monitor has a position for each pair of states, so at 60,000 it needs over 20 GB.
/// The rest is room for products that later rules prune.
constexpr Budget kBeforeMonitor{200'000, 2'000'000};

/// The last value of a word this wide is 16,384 states, each with many edges that are slow to find.
Budget budget_before_monitor(const Specification& part) {
  constexpr unsigned kWideWord = 14;
  const auto is_wide = [](const Signal& one) {
    return !one.type.map && one.type.width() >= kWideWord;
  };
  const auto looks_back = [](const Rule& rule) {
    const auto* formula = std::get_if<Term>(rule.body.get());
    return formula != nullptr && prev_depth(*formula) > 0;
  };
  if (std::ranges::none_of(part.signals, is_wide) || std::ranges::none_of(part.rules, looks_back))
    return kBeforeMonitor;
  return {kBeforeMonitor.states, kBeforeMonitor.edges / 8};
}

}  // namespace

SolvedPart solve_explicitly(const Specification& part, const SynthesisOptions& options,
                            Breaches breaches, const Context& context) {
  context.begin_stage("automata");
  RuleAutomata automata = compile_rules(part, context);
  ExplicitSynthesis found =
      synthesize_explicitly(automata, {.kind = options.kind,
                                       .max_k = options.max_k,
                                       .status_flags = options.status_flags,
                                       .others_assume = breaches == Breaches::any_part,
                                       .falls_back = breaches != Breaches::ignored});
  if (!found.shield) {
    const Status status = found.status;
    return {status,
            FailedPart{part, Engine::explicit_states, std::move(automata), std::move(found)}};
  }
  SolvedPart solved{.tables = std::make_shared<const ExplicitShield>(std::move(*found.shield))};
  solved.circuit = {solved.tables, &solved.tables->module};
  solved.figures = solved.tables->figures;
  for (std::size_t rule = 0; rule < part.rules.size(); ++rule) {
    if (part.assumptions.empty() ||
        std::ranges::count(solved.tables->fallback, part.rules[rule].name) > 0) {
      solved.fallback.push_back(rule);
    }
  }
  return solved;
}

SolvedPart advising_on_monitor(const Specification& part, const SynthesisOptions& options,
                               const Context& context,
                               const std::function<SolvedPart(const Context&)>& solve) {
  if (options.kind == Kind::permissive) return solve(context);
  try {
    return solve(context.within(budget_before_monitor(part)));
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
    Diagnostics diagnostics = error.diagnostics();
    if (const std::size_t parts = parts_of(part).size(); parts > 1) {
      diagnostics.push_back(
          {Severity::note,
           {},
           fmt::format("the rules fall into {} parts that share no output; add the "
                       "line 'split', or give --split, for a monitor each",
                       parts)});
    }
    diagnostics.push_back({Severity::note,
                           {},
                           "this kind of shield needs a monitor, and the permissive kind needs "
                           "none; add the line 'kind permissive', or give --kind permissive"});
    throw Error(Status::limit, diagnostics);
  }
}

SolvedPart solve_part(const Specification& part, const SynthesisOptions& options,
                      bool others_assume, const Context& context) {
  const bool restarts = takes_restarts(part, options, others_assume);
  refuse_vast_tables(part, options, restarts);
  if (restarts) return solve_resuming_part(part, options, others_assume, context);
  // With no output, or no rule, there is nothing to recover from, whatever the kind.
  const std::size_t output_bits = part.bit_count(Direction::output);
  const bool only_passes = part.rules.empty() && output_bits > kMaxLetterSignalBits;
  const bool searches = std::ranges::any_of(
      part.signals, [&](const Signal& one) { return searches_its_map(one, options); });
  if (output_bits == 0 || only_passes || searches || options.engine == Engine::symbolic) {
    return solve_part_symbolically(part, options, others_assume, context);
  }
  const auto by_tables = [&](const Context& limited) {
    return solve_explicitly(part, options, others_assume ? Breaches::any_part : Breaches::own,
                            limited);
  };
  if (options.kind != Kind::permissive || options.engine == Engine::explicit_states)
    return advising_on_monitor(part, options, context, by_tables);
  if (engine_for(part, context) == Engine::explicit_states) {
    std::optional<SolvedPart> solved =
        unless_too_large(context, [&] { return by_tables(context); });
    if (solved) return std::move(*solved);
  }
  return solve_part_symbolically(part, options, others_assume, context);
}

}  // namespace shieldsynth
