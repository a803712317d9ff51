// What makes one correction better than another, and the circuit that finds the best.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// One step's choice of outputs. A word that depends on no `sent` is *given*: the inputs, the
/// registers, the design's outputs, and whatever is computed from those.
struct OutputChoice {
  struct Output {
    const Signal* signal = nullptr;  ///< For its type, its `safe` value and its name.
    ir::Id design{};                 ///< As the design gave it, which may name no value.
    ir::Id sent{};                   ///< An input of the module that stands for the answer.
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

/// For each output, a given word: the design's own where that is not wrong, and else the best
/// output that is not. Equal choices give equal words. Throws `Status::limit`.
std::vector<ir::Id> choose_outputs(ir::Builder& builder, const OutputChoice& choice,
                                   const Context& context);

}  // namespace shieldsynth
