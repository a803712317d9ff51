// Finds every combination of leaves that several diagrams reach on one assignment.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "shieldsynth/diagrams/diagrams.hpp"

namespace shieldsynth::check {

/// Makes no diagram, so a search of millions of states leaves no garbage.
template <std::size_t kCount>
class JointWalk {
 public:
  using Nodes = std::array<Node, kCount>;

  explicit JointWalk(const Diagrams& diagrams) : diagrams_(diagrams) {}

  /// Calls `visit(leaves)` at least once for each combination in which the first diagram is not
  /// `kFalse`, for the least assignment first. Stops, and returns true, when `visit` returns true.
  template <class Visit>
  bool any(const Nodes& roots, Visit&& visit) {
    // Clearing costs a table's whole size, so one that a rare large walk left is dropped.
    if (seen_.bucket_count() > 64 + 16 * seen_.size()) seen_ = {};
    seen_.clear();
    high_.clear();
    return descend(roots, visit);
  }
  /// After a stop: the variables that are 1 in the assignment at which it came.
  [[nodiscard]] const std::vector<Variable>& high() const { return high_; }

 private:
  struct Hash {
    std::size_t operator()(const Nodes& nodes) const {
      std::uint64_t hash = 0;
      for (const Node node : nodes) hash = (hash + node) * 0x9E3779B97F4A7C15ULL;
      return mix(hash);
    }
  };

  template <class Visit>
  bool descend(const Nodes& nodes, Visit& visit) {
    if (nodes[0] == kFalse) return false;
    Variable top = kLeafVariable;
    for (const Node node : nodes) top = std::min(top, diagrams_.variable(node));
    if (top == kLeafVariable) return visit(nodes);
    if (!seen_.insert(nodes).second) return false;
    if (seen_.size() % 4096 == 0) diagrams_.context().check();
    for (const bool value : {false, true}) {
      Nodes below;
      for (std::size_t n = 0; n < kCount; ++n) below[n] = diagrams_.cofactor(nodes[n], top, value);
      if (value) high_.push_back(top);
      if (descend(below, visit)) return true;
    }
    high_.pop_back();
    return false;
  }

  const Diagrams& diagrams_;
  tsl::robin_set<Nodes, Hash> seen_;
  std::vector<Variable> high_;
};

}  // namespace shieldsynth::check
