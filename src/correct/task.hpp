// A choice that is left to make, and the handling of the words that state it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "shieldsynth/correct/choose.hpp"

namespace shieldsynth::correcting {

using Words = std::vector<ir::Id>;
/// Indices of `OutputChoice::outputs`.
using Outputs = std::vector<std::size_t>;
/// A given word for each of some outputs.
using Answer = std::map<std::size_t, ir::Id>;

/// Its words read no outputs but its own.
struct Task {
  Outputs outputs;  ///< Sorted.
  Words demands;    ///< As `Workshop::clauses` gives them.
  Words wishes;     ///< Each is met if the demands and the earlier wishes leave a way.
  Words known;
};

/// None if the method does not fit the task.
using Method = std::function<std::optional<Answer>(const Task&)>;

/// What a word is computed from in this step.
struct Footing {
  Words leaves;  ///< Inputs and registers, sorted.
  std::size_t gates = 0;
};

/// What an output on a map can be after one step; see moves.hpp.
struct Moves {
  Words waypoints;
  /// For each, the legs from there to the design's, less an amount that is the same for all. It is
  /// the number of waypoints exactly where there is no way.
  Words legs;
};

/// Whether the values are few enough to go through one by one.
bool is_narrow(const SignalType& type);
/// Whether it is an integer or `bits`.
bool is_number(const SignalType& type);
inline bool is_wide_word(const SignalType& type) { return is_number(type) && !is_narrow(type); }

/// What all methods share while they work on one choice.
class Workshop {
 public:
  Workshop(ir::Builder& to, const OutputChoice& whole, const Context& run);

  ir::Builder& builder;
  const OutputChoice& choice;
  const Context& context;
  /// The wishes that stand for a `safe` value.
  std::set<ir::Id> safe_steps;

  [[nodiscard]] const ir::Module& module() const { return builder.module(); }
  [[nodiscard]] const OutputChoice::Output& output(std::size_t i) const {
    return choice.outputs[i];
  }
  [[nodiscard]] const SignalType& type(std::size_t i) const { return output(i).signal->type; }
  /// The code of one of an output's values, under its name if it has one.
  ir::Id code(std::size_t index, Integer value);
  /// The codes of all its values.
  Words codes(std::size_t index);
  /// Whether the word was in the module before the choice, and so costs no gates.
  [[nodiscard]] bool is_old(ir::Id word) const { return word < first_new_; }

  /// The outputs that the word depends on, sorted.
  const Outputs& reads(ir::Id word);
  bool is_given(ir::Id word) { return reads(word).empty(); }
  const Footing& footing(ir::Id word);
  /// A rough count of the AND gates behind the words.
  [[nodiscard]] std::size_t gates(std::span<const ir::Id> words) const;

  /// The words under `roots` that are not given, in order.
  Words open_cone(std::span<const ir::Id> roots);
  /// The words with others put for some that are not given.
  Words replaced(std::span<const ir::Id> words, std::map<ir::Id, ir::Id> images);
  /// The words where the outputs have the answer's values.
  Words at(std::span<const ir::Id> words, const Answer& answer);
  ir::Id all_at(std::span<const ir::Id> bits, const Answer& answer) {
    return builder.all(at(bits, answer));
  }

  /// Conditions of which at least one holds exactly when `bit` does. Given ones stay whole.
  Words options(ir::Id bit);
  /// Conditions that all hold exactly when `bits` do, each on as few outputs as is plain to see.
  Words clauses(std::span<const ir::Id> bits);

  /// By output and waypoint: the legs from there to the design's.
  std::map<std::pair<std::size_t, ir::Id>, ir::Id> map_distances;
  /// By output, where the whole choice has a demand that gives them.
  std::map<std::size_t, Moves> moves;

 private:
  std::optional<std::pair<ir::Id, ir::Id>> halves(ir::Id bit);

  std::size_t first_new_;
  std::set<Outputs> output_sets_;
  HashMap<std::uint32_t, const Outputs*> reads_;
  std::map<ir::Id, Footing> footings_;
};

/// The given word that a test asks an output to be, if it is of that form.
std::optional<ir::Id> held_to(Workshop& shop, ir::Id test, std::size_t output);

/// Tasks that share no output. Demands that are given become known, and such wishes are dropped.
std::vector<Task> groups_of(Workshop& shop, const Task& task);

/// Meets the wishes with methods that know only demands: each wish becomes a demand in those steps
/// in which `trial` finds that it can be met.
std::optional<Answer> with_wishes(Workshop& shop, Task task, const Method& trial,
                                  const Method& method);

}  // namespace shieldsynth::correcting
