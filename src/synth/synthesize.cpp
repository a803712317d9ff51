#include "shieldsynth/synth/synthesize.hpp"

#include "shieldsynth/synth/compose.hpp"

namespace shieldsynth {

Synthesis synthesize(const Specification& specification, const SynthesisOptions& /*options*/) {
  const Alphabet& alphabet = *specification.alphabet;
  alphabet.context().begin_stage("product");
  const Automaton minimal =
      compose(alphabet, environment_of(specification), all_rules(specification));
  if (minimal.empty()) return {.status = Status::unrealizable};
  throw Error(Status::internal, "the specification is realizable, with " +
                                    std::to_string(minimal.size()) +
                                    " states, but the solver is not built yet");
}

}  // namespace shieldsynth
