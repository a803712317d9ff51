// The ways to answer a task that is one group. choose.hpp says what each is for.
#pragma once

#include <optional>
#include <vector>

#include "task.hpp"

namespace shieldsynth::correcting {

/// For a word that is only held to given words, and for integers under given bounds, of which all
/// that tie them together are on one plain sum or difference.
std::optional<Answer> by_bounds(Workshop& shop, const Task& task);

/// For the same, where demands offer alternatives such as `brake == 0 || throttle == 0`: the best
/// of at most `most` ways to keep one alternative of each.
std::optional<Answer> by_alternatives(Workshop& shop, const Task& task, std::size_t most);

/// At most `most` tasks that together allow what `task` does, and in which no demand reads two
/// outputs. Empty if there are none such, as where a sum ties the outputs.
std::vector<Task> untied(Workshop& shop, const Task& task, std::size_t most);

struct LogicAnswer {
  Answer answer;
  bool is_short = true;  ///< Whether all of it is short sums of products.
};

/// For narrow outputs, while the diagrams stay small.
std::optional<LogicAnswer> by_logic(Workshop& shop, const Task& task, bool only_if_short);

/// Lists of cases, each list with a best answer among its cases. A case gives values to some of
/// the outputs. No list is longer than `most`.
std::vector<std::vector<Answer>> case_lists(Workshop& shop, const Task& task, std::size_t most);

/// The best of `cases`, which have each value of `hubs` and the best values of the other outputs
/// for it. None unless a wide word is among those, and its distance is shown never to decide.
std::optional<Answer> by_hubs(Workshop& shop, const Task& task, const Outputs& hubs,
                              const std::vector<Answer>& cases);

/// At most `most` cases with values for all outputs, among which is a best answer.
std::optional<std::vector<Answer>> whole_cases(Workshop& shop, const Task& task, std::size_t most);

/// For any task whose demands have a diagram of no more than `steps` to make. The circuit is that
/// diagram's size times the width of a distance; for one integer, that size alone.
std::optional<Answer> by_paths(Workshop& shop, const Task& task, std::size_t steps);

}  // namespace shieldsynth::correcting
