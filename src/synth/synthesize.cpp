#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

Shield whole_shield(ExplicitShield tables) {
  Shield shield{tables.specification.source, tables.kind, tables.figures.k, tables.figures.l,
                tables.fallback};
  shield.circuit = tables.module;
  shield.parts.push_back({shield.specification, Engine::explicit_states,
                          std::make_shared<const ExplicitShield>(std::move(tables))});
  return shield;
}

Synthesis synthesize(const Specification& specification, const SynthesisOptions& options,
                     const Context& context) {
  ExplicitSynthesis done = synthesize_explicitly(
      compile_rules(specification, context),
      {.kind = options.kind, .max_k = options.max_k, .status_flags = options.status_flags});
  if (!done.shield) return {done.status};
  return {done.status, whole_shield(std::move(*done.shield))};
}

}  // namespace shieldsynth
