#include "support/specs.hpp"

#include <algorithm>

namespace shieldsynth::test {

Specification read_specification(const std::vector<std::string>& texts,
                                 const LoadOptions& options) {
  std::vector<Source> sources;
  sources.reserve(texts.size());
  for (const std::string& text : texts) {
    sources.push_back(decode_source("spec" + std::to_string(sources.size() + 1), text));
  }
  Diagnostics warnings;
  return parse_specification(sources, options, Context(), warnings);
}

RuleAutomata parse(const std::vector<std::string>& texts, const LoadOptions& options) {
  return compile_rules(read_specification(texts, options), Context());
}

RuleAutomata load(const std::vector<std::string>& paths, const LoadOptions& options) {
  Diagnostics warnings;
  return compile_rules(load_specification(paths, options, Context(), warnings), Context());
}

ExplicitShield shield_of(const RuleAutomata& specification, Kind kind) {
  return synthesize_explicitly(specification, {.kind = kind}).shield.value();
}

std::optional<ExplicitShield> shield_if_any(const RuleAutomata& specification, Kind kind) {
  try {
    return synthesize_explicitly(specification, {.kind = kind}).shield;
  } catch (const Error& error) {
    if (error.status() != Status::error) throw;
    return std::nullopt;
  }
}

Shield whole_shield(ExplicitShield tables) {
  Shield shield{tables.specification.source, tables.kind, tables.figures.k, tables.figures.l,
                tables.fallback};
  shield.circuit = tables.module;
  const auto shared = std::make_shared<const ExplicitShield>(std::move(tables));
  shield.parts.push_back({shield.specification,
                          Engine::explicit_states,
                          shared,
                          {shared, &shared->module},
                          shared->figures});
  return shield;
}

bool touches(const Zone& zone, Code from, Code to) {
  return std::ranges::binary_search(zone.waypoints, from) ||
         std::ranges::binary_search(zone.waypoints, to) ||
         std::ranges::binary_search(zone.crossings, Leg{from, to});
}

}  // namespace shieldsynth::test
