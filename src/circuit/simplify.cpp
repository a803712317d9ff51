#include "shieldsynth/circuit/simplify.hpp"

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

DontCareFiller::DontCareFiller(Diagrams& diagrams)
    : diagrams_(diagrams),
      compatible_(diagrams.new_operation()),
      merge_(diagrams.new_operation()) {}

bool DontCareFiller::compatible(Node a, Node b) {
  if (a == b || a == kDontCare || b == kDontCare) return true;
  if (is_leaf(a) && is_leaf(b)) return false;
  return kTrue == diagrams_.cached(compatible_, a, b, [&] {
    const Variable top = std::min(diagrams_.variable(a), diagrams_.variable(b));
    const auto side = [&](bool value) {
      return compatible(diagrams_.cofactor(a, top, value), diagrams_.cofactor(b, top, value));
    };
    return side(false) && side(true) ? kTrue : kFalse;
  });
}

std::optional<Node> DontCareFiller::merge(Node a, Node b) {
  if (!compatible(a, b)) return std::nullopt;
  return diagrams_.apply(merge_, a, b, [](Node x, Node y) -> std::optional<Node> {
    if (x == y || y == kDontCare) return x;
    if (x == kDontCare) return y;
    return std::nullopt;
  });
}

Node DontCareFiller::fill(Node node) { return node == kDontCare ? leaf(0) : fill_from(node); }

Node DontCareFiller::fill_from(Node node) {
  if (is_leaf(node)) return node;
  if (node >= filled_.size()) filled_.resize(diagrams_.size(), kDontCare);
  if (filled_[node] != kDontCare) return filled_[node];
  Node result = kDontCare;
  if (const auto both = merge(diagrams_.low(node), diagrams_.high(node))) {
    result = fill_from(*both);
  } else {
    const Node low = fill_from(diagrams_.low(node));
    result = diagrams_.branch(diagrams_.variable(node), low, fill_from(diagrams_.high(node)));
  }
  return filled_[node] = result;
}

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
