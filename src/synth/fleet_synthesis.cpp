#include "fleet_synthesis.hpp"

#include <memory>
#include <set>
#include <string_view>
#include <utility>

#include "joining.hpp"
#include "right_of_way.hpp"
#include "shieldsynth/synth/fleets.hpp"

namespace shieldsynth {
namespace {

/// Waiting keeps a fleet apart whatever the environment does.
std::vector<std::string> fallback_with(const Specification& apart, const Shield& shield) {
  std::set<std::string_view> lasting(shield.fallback.begin(), shield.fallback.end());
  for (const Rule& rule : apart.rules) lasting.insert(rule.name);
  std::vector<std::string> names;
  for (const Rule& rule : shield.specification.rules) {
    if (lasting.contains(rule.name)) names.push_back(rule.name);
  }
  return names;
}

}  // namespace

Synthesis synthesize_with_fleets(const Specification& specification,
                                 const SynthesisOptions& options, const Context& context) {
  FleetPlan plan = plan_fleets(specification, options, context);
  SynthesisOptions inner = options;
  inner.joint_fleets = true;
  Synthesis synthesis;
  if (plan.pairwise.empty()) {
    with_obstacles(plan, [&] { synthesis = synthesize(specification, inner, context); });
    return synthesis;
  }
  // Latches and the flags of rules watch the design, so they come last, around the pairs' logic.
  inner.status_flags = true;
  inner.rule_flags = false;
  with_obstacles(plan, [&] { synthesis = synthesize(plan.rules.alone, inner, context); });
  if (!synthesis.shield) return synthesis;

  Shield& shield = *synthesis.shield;
  context.begin_stage("fleet");
  const auto ordered =
      std::make_shared<const ShieldCircuit>(with_right_of_way(shield, plan.pairwise, context));
  const Specification whole = with_latches_as_inputs(specification);
  const PlacedPart all{&whole, &whole, ordered.get()};
  shield.circuit = joined(specification, {&all, 1}, options, context);
  shield.specification = specification;
  if (!specification.assumptions.empty()) shield.fallback = fallback_with(plan.rules.apart, shield);
  shield.parts.push_back({std::move(plan.rules.apart), Engine::pairwise, nullptr, ordered});
  return synthesis;
}

}  // namespace shieldsynth
