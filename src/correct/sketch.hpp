// A task as decision diagrams, in which each greatest given word is an opaque variable.
//
// `left == 0` is then one variable, however wide the counter. A test of narrow outputs together
// with given words, such as `count + grant <= 16`, is first taken apart by the values of the
// outputs, into the conditions `count <= 16` and `count + 1 <= 16`. The variables are treated as
// free, which is sound; `care` tells which of their values go together.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "functions.hpp"
#include "task.hpp"

namespace shieldsynth::correcting {

class Sketch {
 public:
  /// The bit that a variable stands for.
  struct Meaning {
    ir::Id word;
    unsigned bit;
    std::optional<std::size_t> output;  ///< If the word is its `sent`.
  };

  /// Of the task's demands and wishes, and of the words `more`. Throws `OverBudget`, as do all its
  /// members. The arguments must outlive it.
  Sketch(Workshop& shop, const Task& task, Functions& functions, std::span<const ir::Id> more = {});

  /// Of a bit of one of those words.
  Node of(ir::Id word, unsigned bit = 0) { return words_.value()(expanded_.at(word), bit); }
  /// That all demands hold.
  Node allowed();
  /// Holds for all values that the given variables can have where the task's `known` holds. It is
  /// as strong as was cheap to find.
  Node care();

  [[nodiscard]] const Meaning& meaning(Variable variable) const { return meanings_[variable]; }
  /// Bit 0 first; in the diagrams the top bit comes first.
  [[nodiscard]] const std::vector<Variable>& variables(std::size_t output) const {
    return cut_.at(shop_.output(output).sent);
  }
  [[nodiscard]] std::vector<Variable> variables(const Outputs& outputs) const;

 private:
  Workshop& shop_;
  const Task& task_;
  Functions& functions_;
  std::map<ir::Id, ir::Id> expanded_;
  Cut cut_;
  Cut hidden_;  ///< The inputs and registers under the cut, which only `care` looks at.
  std::vector<Meaning> meanings_;
  std::optional<WordFunctions> words_;
};

/// Whether a word is small enough to be followed down to its inputs and registers.
bool is_light(Workshop& shop, ir::Id word);

}  // namespace shieldsynth::correcting
