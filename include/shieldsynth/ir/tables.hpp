// Tables from decision diagrams and back, and the spending of their don't-cares.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::ir {

/// A table, and the variable behind each of its reads.
struct TableOfDiagram {
  Table table;
  std::vector<Variable> reads;
};

/// Linear in the diagram.
TableOfDiagram table_of_diagram(Diagrams& diagrams, Node root);

/// The word that has the diagram's leaf, where `source` gives the bit that a variable stands for.
Id add_table(Builder& builder, Diagrams& diagrams, Node root, unsigned width, std::string about,
             const std::function<Id(Variable)>& source);

/// The table's diagram in `diagrams`, with the variable `i` for its read `i`. Its leaves keep only
/// the bits of `mask`.
Node diagram_of(const Table& table, Diagrams& diagrams, std::uint32_t mask = UINT32_MAX);

/// The table with no `kDontCare` leaf, and fewer branches where that allows it. Its reads keep
/// their numbers, and its leaves only the bits of `mask`.
Table filled(const Table& table, const Context& context, std::uint32_t mask = UINT32_MAX);

}  // namespace shieldsynth::ir
