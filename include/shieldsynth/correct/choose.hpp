// What makes one correction better than another, and the circuit that finds the best.
//
// Outputs are compared by a *key*: the preferences that they miss, the safe values that they
// overstep, their distances from the design's, and last the ties (distance.hpp). Nothing here is a
// table of states. Whatever the outputs cannot change is an opaque condition, so the circuit is as
// small for a timer of five million steps as for one of five. Take the demands
//
//     due -> valid && data == before          hot -> duty <= 100          duty - last <= 16
//
// They fall into three *groups* that share no output, and each gets the first method that fits:
//
//     valid_safe = valid || due                                  logic
//     data_safe  = due ? before : data                           bounds
//     cool       = hot && duty > 100 ? 100 : duty                bounds
//     duty_safe  = cool > last + 16 ? last + 16 : cool
//
// - *bounds* clamps integers and holds words.
// - *logic* solves narrow outputs on decision diagrams, and writes short sums of products.
// - *cases* tries each value of the few outputs that tie the others together, or each
//   side of `x < 10 || x > 20`, and compares keys.
// - *paths* has the circuit search the diagram of the demands. It takes all that is left.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// Of a vehicle in one step. Each move has its own copy of the demands.
inline constexpr std::size_t kMostMoves = 32;

/// One step's choice of outputs. A word that depends on no `sent` is *given*: the inputs, the
/// registers, the design's outputs, and whatever is computed from those.
struct OutputChoice {
  struct Output {
    const Signal* signal = nullptr;  ///< For its type, its `safe` value and its name.
    ir::Id design{};                 ///< As the design gave it, which may name no value.
    ir::Id sent{};                   ///< An input of the module that stands for the answer.
    /// Of a map: the waypoint last sent. Where no way leads to the command, a tie goes to staying.
    std::optional<ir::Id> previous;
    /// Whether the way to the command is found as the shield runs, and is in no table. That takes
    /// a demand that is a table of `previous` and `sent`, with at most `kMostMoves` answers.
    bool searches = false;
  };

  std::vector<Output> outputs;  ///< In order of declaration.
  /// An output is not wrong when all of these hold. They include that each code names a value.
  std::vector<ir::Id> demands;
  std::vector<ir::Id> preferences;    ///< As written.
  std::vector<std::size_t> priority;  ///< Indices of `outputs`.
  /// Given conditions that hold wherever the answer matters. They may be used or ignored. The
  /// answer does not matter either where every output is wrong.
  std::vector<ir::Id> known;
};

/// Which methods may be tried before paths. They change only the circuit's size and the free ties.
struct CorrectionMethods {
  bool bounds = true;
  bool logic = true;
  bool cases = true;
};

/// For each output, a given word: the design's own where that is not wrong, and else the best
/// output that is not. Equal choices give equal words. Throws `Status::limit`.
std::vector<ir::Id> choose_outputs(ir::Builder& builder, const OutputChoice& choice,
                                   const Context& context, const CorrectionMethods& methods = {});

}  // namespace shieldsynth
