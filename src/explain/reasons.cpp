#include "reasons.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {
namespace {

template <class List>
std::vector<std::string> names_at(const List& list, std::vector<std::size_t>& indices) {
  sort_unique(indices);
  std::vector<std::string> names;
  names.reserve(indices.size());
  for (const std::size_t index : indices) names.push_back(list[index].name);
  return names;
}

/// As few of `suspects` as are still lost beside `base`; all of them together are. Rules join a
/// game in their own order alone, so that the games tried share their beginnings.
RuleIndices joint_culprits(PartTracker& tracker, const RuleIndices& base,
                           const RuleIndices& suspects) {
  RuleIndices rules = base;
  for (const std::size_t rule : suspects) {
    if (tracker.loses(rules)) break;
    rules.push_back(rule);
  }
  for (std::size_t dropped = rules.size(); dropped-- > base.size();) {
    RuleIndices others = rules;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(dropped));
    if (tracker.loses(others)) rules = std::move(others);
  }
  if (rules.size() > base.size())
    rules.erase(rules.begin(), rules.begin() + static_cast<std::ptrdiff_t>(base.size()));
  return rules;
}

}  // namespace

Reasons::Reasons(const Shield& shield, const Context& context) : whole_(shield.specification) {
  const std::set<std::string_view> fallback(shield.fallback.begin(), shield.fallback.end());
  for (const Rule& rule : whole_.rules) lasts_.push_back(fallback.contains(rule.name));
  for (PartPlaces& places : places_of_parts(shield)) {
    const ShieldPart& own = shield.parts[parts_.size()];
    Part part{&own.specification, std::move(places)};
    if (part.places.model < parts_.size()) {
      part.tracker = parts_[part.places.model].tracker->twin();
      part.observers = parts_[part.places.model].observers;
    } else {
      part.tracker = own.tables ? track_automata(*own.tables) : track_observers(own, context);
      if (!own.specification.preferences.empty())
        part.observers =
            std::make_shared<const Observers>(observe_as_run(own.specification, context));
    }
    if (part.observers) {
      part.run = std::make_unique<ir::Interpreter>(part.observers->module);
      part.observed.resize(part.observers->module.inputs.size());
    }
    part.design.resize(part.places.signals.size());
    part.corrected = part.design;
    part.engine = own.engine;
    parts_.push_back(std::move(part));
  }
}

void Reasons::reset() {
  fallen_back_ = false;
  for (Part& part : parts_) {
    part.tracker->reset();
    if (part.run) part.run->reset();
  }
}

void Reasons::explain(SimulatedStep& step) {
  for (Part& part : parts_) show(part, step);
  follow_assumptions(step);
  Findings findings;
  for (Part& part : parts_) {
    const bool deviates = step.deviating && part.design != part.corrected;
    if (deviates && parts_.back().engine == Engine::pairwise && !is_at_fault(part)) {
      for (std::size_t i = 0; part.engine != Engine::pairwise && i < part.design.size(); ++i) {
        if (part.design[i] != part.corrected[i] && part.specification->signals[i].type.map)
          findings.yielded.push_back(part.places.signals[i]);
      }
    } else if (deviates && !part.places.goals.empty()) {
      find_goals(part, step, findings);
    } else if (deviates) {
      const bool is_wrong = !step.allowed && part.tracker->is_wrong();
      if (is_wrong) find_offence(part, findings);
      // An output can be plausible, and yet wrong where the shield has taken the system.
      if (!is_wrong || (!step.misstep && !fallen_back_)) findings.catches_up = true;
    }
    find_steering(part, deviates, findings);
    part.tracker->advance();
  }
  if (step.deviating || !step.reason.empty()) put_in_words(findings, step);
}

void Reasons::show(Part& part, const SimulatedStep& step) const {
  const std::size_t signals = whole_.signals.size();
  for (std::size_t i = 0; i < part.design.size(); ++i) {
    if (const std::size_t place = part.places.signals[i]; place < signals) {
      part.design[i] = step.design[place];
      part.corrected[i] = step.corrected[place];
    } else {
      part.corrected[i] = part.design[i] = step.flags[place - signals] ? 1U : 0U;
    }
  }
  part.tracker->show(part.design, part.corrected);
}

void Reasons::follow_assumptions(SimulatedStep& step) {
  step.broken_assumptions.clear();
  if (resumes(whole_)) {
    if (!step.restarts) return;
    if (!fallen_back_) name_breaches(step);
    fallen_back_ = step.restart_fails;
    for (Part& part : parts_) part.tracker->restart(step.restart_fails);
  } else if (step.assumption_broken && !fallen_back_) {
    name_breaches(step);
    fallen_back_ = true;
    for (Part& part : parts_) part.tracker->fall_back();
  }
}

void Reasons::name_breaches(SimulatedStep& step) {
  std::vector<std::size_t> broken;
  for (const bool foresee : {false, true}) {
    if (!broken.empty()) break;
    for (Part& part : parts_) {
      for (std::size_t i = 0; i < part.places.assumptions.size(); ++i) {
        if (part.tracker->breaks_assumption(i, foresee))
          broken.push_back(part.places.assumptions[i]);
      }
    }
  }
  step.broken_assumptions = names_at(whole_.assumptions, broken);
}

/// In a shield with a fleet, a part's outputs may have been changed for the sake of others.
bool Reasons::is_at_fault(Part& part) const {
  RuleIndices in_force;
  for (std::size_t rule = 0; rule < part.places.rules.size(); ++rule) {
    if (fallen_back_ && !lasts_[part.places.rules[rule]]) continue;
    if (part.tracker->breaks(rule)) return true;
    in_force.push_back(rule);
  }
  return part.engine != Engine::pairwise && part.tracker->loses(in_force);
}

void Reasons::find_goals(Part& part, const SimulatedStep& step, Findings& findings) const {
  for (const std::size_t goal : part.places.goals) {
    if (step.goals[goal].served) findings.overdue.push_back(goal);
  }
  if (!step.goals[part.places.goals[0]].allowed) find_offence(part, findings);
}

void Reasons::find_offence(Part& part, Findings& findings) const {
  PartTracker& tracker = *part.tracker;
  const std::vector<std::size_t>& places = part.places.rules;
  const std::size_t found_before = findings.broken.size() + findings.doomed.size();
  RuleIndices base;  // The types and the maps, which every game includes.
  RuleIndices suspects;
  for (std::size_t rule = 0; rule < places.size(); ++rule) {
    if (fallen_back_ && !lasts_[places[rule]]) continue;
    const bool is_broken = tracker.breaks(rule);
    if (is_broken) findings.broken.push_back(places[rule]);
    if (part.specification->rules[rule].kind != RuleKind::written) {
      base.push_back(rule);
    } else if (!is_broken) {
      suspects.push_back(rule);
    }
  }
  if (!suspects.empty() && !tracker.loses(base)) {
    for (const std::size_t rule : suspects) {
      base.push_back(rule);
      if (tracker.loses(base)) findings.doomed.push_back(places[rule]);
      base.pop_back();
    }
  }
  if (findings.broken.size() + findings.doomed.size() > found_before) return;
  const bool may_lose_otherwise =
      fallen_back_ ? resumes(*part.specification) : !part.places.goals.empty();
  if (may_lose_otherwise) {
    RuleIndices all = base;
    all.insert(all.end(), suspects.begin(), suspects.end());
    if (!tracker.loses(all)) {
      if (!fallen_back_) findings.given_up.push_back(part.places.goals);
      findings.hastens_restart = findings.hastens_restart || fallen_back_;
      return;
    }
  }
  for (std::size_t& rule : findings.joint.emplace_back(joint_culprits(tracker, base, suspects)))
    rule = places[rule];
}

void Reasons::find_steering(Part& part, bool deviates, Findings& findings) {
  for (std::size_t i = 0; deviates && i < part.design.size(); ++i) {
    if (!is_safe_correction(part.specification->signals[i], part.corrected[i], part.design[i]))
      findings.outputs.push_back(part.places.signals[i]);
  }
  if (!part.run) return;
  set_observed(part.observed, *part.observers, part.design, part.corrected);
  part.run->evaluate(part.observed);
  part.run->advance();
  for (std::size_t i = 0; deviates && i < part.places.preferences.size(); ++i) {
    if (!part.run->holds(part.observers->preferences[i]))
      findings.preferences.push_back(part.places.preferences[i]);
  }
}

void Reasons::put_in_words(Findings& findings, SimulatedStep& step) const {
  step.reason = findings.catches_up ? "catching up" : "";
  if (findings.hastens_restart)
    step.reason += step.reason.empty() ? "making for a restart" : "; making for a restart";
  const auto say = [&](std::string_view before, const std::vector<std::string>& names,
                       std::string_view after) {
    if (names.empty()) return;
    if (!step.reason.empty()) step.reason += "; ";
    step.reason.append(before).append(listed(names)).append(after);
  };
  RuleIndices blamed;
  const auto blame = [&](std::string_view before, RuleIndices& rules, std::string_view after) {
    say(before, names_at(whole_.rules, rules), after);
    blamed.insert(blamed.end(), rules.begin(), rules.end());
  };
  blame("would break ", findings.broken, "");
  blame("would make ", findings.doomed, " impossible to keep");
  for (RuleIndices& rules : findings.joint) {
    blame("would make ", rules,
          rules.size() == 1 ? " impossible to keep" : " impossible to keep together");
  }
  say("", names_at(whole_.signals, findings.yielded), " had to give way");
  step.blamed_rules = names_at(whole_.rules, blamed);
  const auto blame_goals = [&](std::string_view before, std::vector<std::size_t>& goals,
                               std::string_view after) {
    const std::vector<std::string> names = names_at(whole_.goals, goals);
    say(before, names, after);
    for (const std::string& name : names) {
      if (std::ranges::count(step.blamed_rules, name) == 0) step.blamed_rules.push_back(name);
    }
  };
  for (std::vector<std::size_t>& goals : findings.given_up)
    blame_goals("would make ", goals,
                goals.size() == 1 ? " impossible to meet" : " impossible to meet together");
  const bool is_one = findings.overdue.size() == 1;
  blame_goals(is_one ? "the goal " : "the goals ", findings.overdue,
              is_one ? " is overdue" : " are overdue");
  step.missed_preferences = names_at(whole_.preferences, findings.preferences);
  step.unsafe_outputs = names_at(whole_.signals, findings.outputs);
  say(step.missed_preferences.size() == 1 ? "the preference " : "the preferences ",
      step.missed_preferences, " had to give way");
  say(step.unsafe_outputs.size() == 1 ? "the safe value of " : "the safe values of ",
      step.unsafe_outputs, " had to give way");
}

}  // namespace shieldsynth
