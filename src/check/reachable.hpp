// The states that a small graph can reach, by a plain search on decision diagrams.
#pragma once

#include <optional>

#include "question.hpp"
#include "shieldsynth/bdd/bdd.hpp"

namespace shieldsynth::check {

/// Over the graph's latches: the states that cycles in which `moves` holds lead to from power-on.
/// None if that takes more than a few seconds' worth of steps.
std::optional<Literal> reachable_states(Graph& graph, Literal moves, const Context& context);

/// `order` has the literal for each variable of the session.
Literal gates_of_diagram(Graph& graph, const bdd::Bdd& function, const Wires& order);

}  // namespace shieldsynth::check
