#include "shieldsynth/job/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checked_part.hpp"
#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/explain/unasked.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/synth/fleets.hpp"
#include "shieldsynth/synth/whole.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

/// The verdict comes first. Whatever follows it may meet a limit, and is then missing.
class Inspection {
 public:
  Inspection(const Job& job, const Context& context, Report& report)
      : job_(job),
        context_(context),
        report_(report),
        whole_(load_reported(job, context, report)) {}

  void run() {
    if (has_separation(whole_)) {
      fleets_ = plan_fleets(
          whole_, {.kind = Kind::permissive, .split = job_.split, .in_fleet = true}, context_);
    }
    with_obstacles(fleets_, [&] { inspect(); });
  }

 private:
  void inspect() {
    prepare_parts();
    warn_of_unused();
    for (const Family& family : families_) {
      if (!family.checked->is_realizable())
        return report_conflict(family.checked->failure(), job_.engine, context_, report_);
    }
    describe_parts();
    const std::string fallback = fallback_sentence();
    count_states();
    const auto if_any = [](std::size_t count, std::string_view noun) {
      return count == 0 ? "" : ", " + counted(count, noun);
    };
    for (const Specification& part : parts_) check_promises(part, job_.engine, context_, report_);
    report_.summary = fmt::format(
        "Realizable: {}{}{}{}{}.\n{}", counted(whole_.rules.size(), "rule"),
        if_any(whole_.goals.size(), "goal"), if_any(whole_.assumptions.size(), "assumption"),
        if_any(whole_.promises.size(), "promise"),
        report_.states ? ", " + counted(*report_.states, "state") : "", fallback);
    if (job_.max_k || report_.kind == Kind::k_stabilizing) check_bound();
    warn_of_vacuous();
    if (report_.status == Status::ok) tell_unasked();
  }

  /// Parts that are alike, of which the first is checked.
  struct Family {
    std::vector<const Specification*> parts;
    std::unique_ptr<CheckedPart> checked;
  };

  void prepare_parts() {
    context_.begin_stage("parts");
    parts_ = parts_to_solve(fleets_.pairwise.empty() ? whole_ : fleets_.rules.alone,
                            {.kind = Kind::permissive, .split = job_.split}, context_);
    const std::vector<std::size_t> models = models_of(parts_);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (models[i] == i) families_.emplace_back();
      family_of_.push_back(models[i] == i ? families_.size() - 1 : family_of_[models[i]]);
      families_[family_of_[i]].parts.push_back(&parts_[i]);
    }
    context_.begin_stage("automata");
    ErrorCollector errors;
    for (Family& family : families_) {
      errors.attempt([&] {
        family.checked = std::make_unique<CheckedPart>(*family.parts[0], job_.engine, context_);
      });
    }
    errors.throw_if_any();
  }

  void warn_of_unused() {
    const std::vector<bool> all(fleets_.rules.apart.signals.size(), true);
    std::vector<PartReads> reads{{&fleets_.rules.apart, &all}};
    for (const Family& family : families_) {
      const std::optional<std::vector<bool>>& read = family.checked->reads();
      if (!read) return;
      for (const Specification* part : family.parts) reads.push_back({part, &*read});
    }
    warn_of_unused_signals(whole_, reads, report_.diagnostics);
  }

  void describe_parts() {
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const CheckedPart& checked = *families_[family_of_[i]].checked;
      Report::Part part = described(parts_[i], checked.engine());
      part.states = checked.states();
      if (!part.outputs.empty() || !part.rules.empty() || !part.goals.empty())
        report_.parts.push_back(std::move(part));
    }
    if (!fleets_.pairwise.empty())
      report_.parts.push_back(described(fleets_.rules.apart, Engine::pairwise));
  }

  /// Says which rules outlast a broken assumption, if there are assumptions.
  std::string fallback_sentence() {
    if (whole_.assumptions.empty()) return "";
    std::set<std::string_view> lasting;
    for (const Rule& rule : fleets_.rules.apart.rules) lasting.insert(rule.name);
    std::string sentence;
    within_limits("the search for the fallback rules", report_, [&] {
      context_.begin_stage("fallback");
      for (const Family& family : families_) {
        for (const std::size_t rule : family.checked->fallback_rules()) {
          for (const Specification* part : family.parts) lasting.insert(part->rules[rule].name);
        }
      }
      auto& names = report_.fallback.emplace();
      for (const Rule& rule : whole_.rules) {
        if (lasting.contains(rule.name)) names.push_back(rule.name);
      }
      sentence = fmt::format("After a broken assumption, a shield still keeps {}.\n",
                             names.empty() ? "no rule" : printable(listed(names)));
    });
    return sentence;
  }

  void count_states() {
    // Some milliseconds, for a figure that only a person reads.
    constexpr Budget kUnasked{5'000, 50'000};
    if (parts_.size() == 1 && fleets_.pairwise.empty())
      report_.states = families_[0].checked->states();
    if (report_.states || (!job_.measures && !is_narrow(whole_))) return;
    within_limits("the count of the states", report_, [&] {
      context_.begin_stage("states");
      const std::optional<WholeAutomaton> all = job_.measures
                                                    ? whole_automaton(whole_, context_)
                                                    : whole_automaton(whole_, kUnasked, context_);
      if (all) report_.states = all->minimal.size();
    });
  }

  void check_bound() {
    SynthesisOptions options = options_of(job_, report_);
    options.status_flags = options.rule_flags = false;
    if (options.engine == Engine::symbolic) options.engine = Engine::automatic;
    if (const auto shield = synthesize_reported(whole_, options, job_, context_, report_)) {
      report_.summary += fmt::format("The {} shield has k = {}.\n", kind_name(report_.kind),
                                     shield->k.value_or(0));
    }
  }

  void warn_of_vacuous() {
    std::vector<Vacuity> found(families_.size());
    within_limits("the search for vacuous rules", report_, [&] {
      context_.begin_stage("warnings");
      for (std::size_t i = 0; i < families_.size(); ++i)
        families_[i].checked->find_vacuous(found[i]);
      std::vector<std::string> left;
      for (std::size_t i = 0; i < parts_.size(); ++i) {
        const Vacuity& own = found[family_of_[i]];
        for (const std::size_t rule : own.unchecked)
          left.push_back(in_quotes(parts_[i].rules[rule].name));
        for (const Vacuity::Unvisited& map : own.unvisited) {
          if (!map.is_complete)
            left.push_back("the waypoints of " + in_quotes(parts_[i].signals[map.signal].name));
        }
      }
      if (left.empty()) return;
      throw Error(Status::limit,
                  fmt::format("its small, fixed effort leaves {} unchecked; the verdict stands",
                              some_listed(left)));
    });
    for (std::size_t i = 0; i < parts_.size(); ++i)
      warn_of_vacuity(parts_[i], found[family_of_[i]], report_.diagnostics);
  }

  void tell_unasked() {
    // Past this, the circuit of a table takes longer to build than all the rest of the check.
    constexpr std::size_t kMostStates = 5'000;
    const auto is_large = [&](const Family& family) {
      return family.checked->states() > kMostStates;
    };
    if (!whole_.latches.empty()) {  // A latch ties the parts together.
      tell_unasked({&whole_}, std::ranges::none_of(families_, is_large));
      return;
    }
    for (const Family& family : families_) tell_unasked(family.parts, !is_large(family));
  }

  void tell_unasked(const std::vector<const Specification*>& alike, bool is_affordable) {
    constexpr std::size_t kMostTies = 3;
    Unasked found = open_questions(*alike[0]);
    if (ties_ == kMostTies) found.tie = {};
    if (is_affordable && !context_.overrun()) {
      within_limits("the search for unasked corrections", report_,
                    [&] { answer(found, *alike[0], context_); });
    }
    if (found.tie.outcome != TraceSearch::Outcome::impossible) ++ties_;
    report_.summary += unasked_text(found, alike, report_.kind);
  }

  const Job& job_;
  const Context& context_;
  Report& report_;
  Specification whole_;
  FleetPlan fleets_;
  std::vector<Specification> parts_;
  std::vector<Family> families_;
  std::vector<std::size_t> family_of_;  ///< By part.
  std::size_t ties_ = 0;
};

}  // namespace

JobResult run_inspection(const Job& job, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] { Inspection(job, context, result.report).run(); });
  return result;
}

}  // namespace shieldsynth
