#include "shieldsynth/ir/tables.hpp"

#include <algorithm>
#include <memory>

#include "shieldsynth/diagrams/dont_cares.hpp"

namespace shieldsynth::ir {

TableOfDiagram table_of_diagram(Diagrams& diagrams, Node root) {
  TableOfDiagram result;
  std::vector<Table::Branch>& branches = result.table.branches;
  std::vector<std::uint32_t> read_of;
  const auto index =
      std::make_unique_for_overwrite<Node[]>(diagrams.size());  // Touched only where walked.
  const auto index_of = [&](Node node) { return is_leaf(node) ? node : index[node]; };
  diagrams.walk({&root, 1}, [&](Node node) {
    if (is_leaf(node)) return;
    const Variable variable = diagrams.variable(node);
    if (variable >= read_of.size()) read_of.resize(variable + 1);
    read_of[variable] = 1;
    index[node] = Node{static_cast<std::uint32_t>(branches.size())};
    branches.push_back({variable, index_of(diagrams.low(node)), index_of(diagrams.high(node))});
  });
  for (Variable variable = 0; variable < read_of.size(); ++variable) {
    if (read_of[variable] == 0) continue;
    read_of[variable] = static_cast<std::uint32_t>(result.reads.size());
    result.reads.push_back(variable);
  }
  for (Table::Branch& branch : branches) branch.read = read_of[branch.read];
  result.table.root = index_of(root);
  return result;
}

Id add_table(Builder& builder, Diagrams& diagrams, Node root, unsigned width, std::string about,
             const std::function<Id(Variable)>& source) {
  TableOfDiagram made = table_of_diagram(diagrams, root);
  made.table.about = std::move(about);
  std::vector<Id> reads;
  reads.reserve(made.reads.size());
  for (const Variable variable : made.reads) reads.push_back(source(variable));
  return builder.table(std::make_shared<const Table>(std::move(made.table)), std::move(reads),
                       width);
}

Node diagram_of(const Table& table, Diagrams& diagrams, std::uint32_t mask) {
  std::vector<Node> nodes;
  nodes.reserve(table.branches.size());
  diagrams.reserve(diagrams.size() + 2 * table.branches.size());  // Filling adds about as many.
  const auto node_of = [&](Node node) {
    if (!is_leaf(node)) return nodes[node];
    return node == kDontCare ? node : leaf(leaf_value(node) & mask);
  };
  for (const Table::Branch& branch : table.branches) {
    nodes.push_back(diagrams.branch(branch.read, node_of(branch.low), node_of(branch.high)));
  }
  return node_of(table.root);
}

Table filled(const Table& table, const Context& context, std::uint32_t mask) {
  Diagrams diagrams(context);
  Node root = diagram_of(table, diagrams, mask);
  const auto is_open = [](const Table::Branch& branch) {
    return branch.low == kDontCare || branch.high == kDontCare;
  };
  if (root == kDontCare || std::ranges::any_of(table.branches, is_open))
    root = DontCareFiller(diagrams).fill(root);
  TableOfDiagram made = table_of_diagram(diagrams, root);
  for (Table::Branch& branch : made.table.branches) branch.read = made.reads[branch.read];
  made.table.about = table.about;
  return std::move(made.table);
}

}  // namespace shieldsynth::ir
