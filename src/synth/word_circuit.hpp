// What the circuits that are built on a part's observers have in common.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/correct/choose.hpp"
#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth {

/// With no demands yet. `builder` goes on from the module of `observers`.
OutputChoice choice_of_outputs(const Specification& part, const Observers& observers,
                               ir::Builder& builder);

/// Adds the counts of patience, and the demand that an output is `serving` the goal whose turn it
/// is, unless `lapsed` is 1. `allowed` is left to `circuit_with_answers`.
std::vector<GoalWords> demand_goals(const Specification& part, const Observers& observers,
                                    std::span<const ir::Id> serving, ir::Id lapsed,
                                    ir::Builder& builder, OutputChoice& choice);

/// Whether one of `chosen` is not the design's.
ir::Id deviates(ir::Builder& builder, const OutputChoice& choice, std::span<const ir::Id> chosen);

/// Words of a module that goes on from that of the observers. None reads an output as sent.
struct WordAnswers {
  std::vector<ir::Id> chosen;  ///< By output.
  ir::Id allowed{};
  ir::Id misstep{};
  std::vector<std::pair<std::string_view, ir::Id>> flags;
  std::optional<RestartWords> restart;
  std::vector<GoalWords> goals;  ///< These alone may.
  std::vector<ir::Id> extras;    ///< Inputs, which follow the signals.
  /// Other inputs, each with the word that it stands for.
  std::vector<std::pair<ir::Id, ir::Id>> stand_ins;
};

/// A module of its own, in which the observers follow the chosen outputs.
ShieldCircuit circuit_with_answers(const Specification& part, const Observers& observers,
                                   const ir::Module& module, const WordAnswers& answers);

}  // namespace shieldsynth
