#include "shieldsynth/synth/fleets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "own_shield.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "solved_part.hpp"

namespace shieldsynth {
namespace {

class FleetPlanner {
 public:
  FleetPlanner(const Specification& whole, const SynthesisOptions& options, const Context& context)
      : whole_(whole), options_(options), context_(context) {}

  FleetPlan plan() && {
    for (const Specification& part : parts_of(whole_)) {
      if (has_separation(part)) decide(part);
    }
    plan_.rules = unyoked(with_latches_as_inputs(whole_),
                          [&](const Rule& rule) { return taken_.contains(rule.name); });
    std::vector<std::string>& priority = plan_.rules.alone.priority;
    priority.insert(priority.end(), leading_.begin(), leading_.end());
    return std::move(plan_);
  }

 private:
  using Obstacle = std::optional<std::string>;

  void decide(const Specification& part) {
    Fleet fleet = fleet_of(part);
    std::vector<std::string> leading;
    Obstacle obstacle = obstacle_of_settings(part);
    for (Specification& own : parts_of(unyoked(part).alone)) {
      if (!obstacle) obstacle = obstacle_of_vehicle(own, fleet, leading);
    }
    if (!obstacle || is_lost_) {
      for (const Rule& rule : part.rules) taken_.insert(rule.name);
      leading_.insert(leading_.end(), leading.begin(), leading.end());
      plan_.pairwise.push_back(std::move(fleet));
      return;
    }
    const Rule& rule = *std::ranges::find_if(part.rules, is_separation);
    plan_.obstacles.push_back(
        {Severity::note, rule.where,
         fmt::format("{} takes one game for all its vehicles, whose places multiply, since {}",
                     in_quotes(rule.name), *obstacle)});
    if (joint_places(part) <= kMostJointPlaces) return;
    throw Error(Status::limit,
                {{Severity::error, rule.where,
                  fmt::format("{} have more joint places than the limit of {:.0f} for one game",
                              counted(fleet.vehicles.size(), "vehicle"), kMostJointPlaces)},
                 plan_.obstacles.back()});
  }

  [[nodiscard]] Obstacle obstacle_of_settings(const Specification& part) const {
    if (options_.kind != Kind::permissive) {
      return "this kind of shield has a monitor; add the line 'kind permissive', or give --kind "
             "permissive";
    }
    if (options_.split == false) return "--no-split asks for that";
    if (resumes(whole_)) {
      return "a restart may find the vehicles anywhere, where waiting need not keep them apart; "
             "leave out 'at' and 'resume', or separate fewer vehicles";
    }
    if (!whole_.goals.empty())
      return "vehicles that wait for each other could miss a goal; leave out the goals, or "
             "separate fewer vehicles";
    if (is_steered(part)) {
      return "a preference, a priority or a safe value ranks their joint corrections; leave that "
             "out, and list the vehicles in 'separate' in their order of precedence";
    }
    return std::nullopt;
  }

  /// Gives a vehicle priority over any other outputs of its part, and notes that in `leading`.
  Obstacle obstacle_of_vehicle(Specification& own, const Fleet& fleet,
                               std::vector<std::string>& leading) {
    std::vector<std::string> names;
    std::size_t signal = 0;
    for (std::size_t i = 0; i < own.signals.size(); ++i) {
      if (std::ranges::count(fleet.vehicles, own.signals[i].name) == 0) continue;
      names.push_back(own.signals[signal = i].name);
    }
    if (names.empty()) return std::nullopt;
    if (names.size() > 1) {
      return fmt::format(
          "other rules or assumptions also tie {} to {}; let each speak of one vehicle",
          in_quotes(names[0]), in_quotes(names[1]));
    }
    if (!own.signals[signal].from)
      return fmt::format("{} has no place to wait at in the first step; give it a 'from'",
                         in_quotes(names[0]));
    if (!has_one_output(own)) {
      own.priority = names;
      leading.push_back(names[0]);
    }
    const auto [known, is_new] = waits_.try_emplace(likeness_of(own));
    if (is_new) known->second = waits(own, signal);
    if (known->second) return std::nullopt;
    return fmt::format(
        "waiting can be wrong for {}; drop what can force it to move, such as a deadline or a "
        "start in a forbidden place, or separate fewer vehicles",
        in_quotes(names[0]));
  }

  bool waits(const Specification& own, std::size_t signal) {
    const bool others_assume = own.assumptions.size() < whole_.assumptions.size();
    const SolvedPart solved = solve_part(own, options_, others_assume, context_);
    context_.begin_stage("fleet");
    is_lost_ = is_lost_ || !solved.circuit;
    return is_lost_ || may_always_wait(own, *solved.circuit, signal, context_);
  }

  const Specification& whole_;
  const SynthesisOptions& options_;
  const Context& context_;
  FleetPlan plan_;
  std::set<std::string> taken_;
  std::vector<std::string> leading_;
  std::map<std::string, bool> waits_;  ///< By likeness.
  /// Some vehicle's own rules are unrealizable, which solving it alone will show.
  bool is_lost_ = false;
};

}  // namespace

FleetPlan plan_fleets(const Specification& specification, const SynthesisOptions& options,
                      const Context& context) {
  return FleetPlanner(specification, options, context).plan();
}

void with_obstacles(const FleetPlan& plan, const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
    Diagnostics diagnostics = error.diagnostics();
    diagnostics.insert(diagnostics.end(), plan.obstacles.begin(), plan.obstacles.end());
    throw Error(Status::limit, diagnostics);
  }
}

}  // namespace shieldsynth
