// One part, solved by either engine.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

struct SolvedPart {
  Status status = Status::ok;
  std::optional<FailedPart> failed;

  Engine engine = Engine::explicit_states;
  std::shared_ptr<const ExplicitShield> tables;
  std::vector<std::size_t> fallback;  ///< Indices of the part's rules.
  /// An input after the signals, if it has one, says that another part's assumption is broken. Its
  /// flag `assumption_broken` speaks of its own assumptions, and does not read that input.
  std::shared_ptr<const ShieldCircuit> circuit;
  std::optional<Figures> figures;  ///< Of the explicit engine.
};

/// `others_assume` says whether an assumption of another part can be broken.
SolvedPart solve_part(const Specification& part, const SynthesisOptions& options,
                      bool others_assume, const Context& context);

/// Whose broken assumptions send a circuit to its fallback rules.
enum class Breaches : std::uint8_t { own, any_part, ignored };

SolvedPart solve_explicitly(const Specification& part, const SynthesisOptions& options,
                            Breaches breaches, const Context& context);

/// Runs `solve`. For a kind with a monitor it gets a budget, and a limit gets the line to add.
SolvedPart advising_on_monitor(const Specification& part, const SynthesisOptions& options,
                               const Context& context,
                               const std::function<SolvedPart(const Context&)>& solve);

/// The permissive shield of a part, by the symbolic engine.
SolvedPart solve_part_symbolically(const Specification& part, const SynthesisOptions& options,
                                   bool others_assume, const Context& context);

}  // namespace shieldsynth
