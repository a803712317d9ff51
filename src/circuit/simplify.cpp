#include "shieldsynth/circuit/simplify.hpp"

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

Node diagram_of(const Lookup& lookup, Diagrams& diagrams, std::uint32_t mask) {
  std::vector<Node> nodes;
  nodes.reserve(lookup.branches.size());
  diagrams.reserve(diagrams.size() + 2 * lookup.branches.size());  // Filling adds about as many.
  const auto node_of = [&](Node node) {
    if (!is_leaf(node)) return nodes[node];
    return node == kDontCare ? node : leaf(leaf_value(node) & mask);
  };
  for (const Lookup::Branch& branch : lookup.branches) {
    nodes.push_back(diagrams.branch(branch.read, node_of(branch.low), node_of(branch.high)));
  }
  return node_of(lookup.root);
}

void set_diagram(Lookup& lookup, Diagrams& diagrams, Node root,
                 const std::function<WordBit(Variable)>& source) {
  std::vector<Lookup::Branch> branches;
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
  Bus reads;
  for (Variable variable = 0; variable < read_of.size(); ++variable) {
    if (read_of[variable] == 0) continue;
    read_of[variable] = static_cast<std::uint32_t>(reads.size());
    reads.push_back(source(variable));
  }
  for (Lookup::Branch& branch : branches) branch.read = read_of[branch.read];
  lookup.root = index_of(root);
  lookup.branches = std::move(branches);
  lookup.reads = std::move(reads);
}

Circuit simplified(const Circuit& circuit, const Context& context) {
  Circuit result = circuit;
  for (Lookup& lookup : result.lookups) {
    Diagrams diagrams(context);
    const Node filled = DontCareFiller(diagrams).fill(diagram_of(lookup, diagrams));
    set_diagram(lookup, diagrams, filled, [&](Variable read) { return lookup.reads[read]; });
  }
  std::vector<WordId> results = port_words(result);
  results.push_back(result.allowed);
  if (result.misstep) results.push_back(*result.misstep);
  const std::vector<bool> needed = words_needed(result, results, true);
  std::erase_if(result.lookups, [&](const Lookup& lookup) { return !needed[lookup.result]; });
  std::erase_if(result.registers, [&](const Register& held) { return !needed[held.present]; });
  return result;
}

}  // namespace shieldsynth
