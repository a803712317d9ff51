// Reduced, ordered, multi-terminal decision diagrams: functions from bits to small integers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth {

/// A diagram in a `Diagrams` store. Two nodes of one store are equal when their functions are.
enum Node : std::uint32_t {};

/// A variable; lower ones lie nearer to the root.
using Variable = std::uint32_t;

inline constexpr std::uint32_t kLeafBit = 1U << 31U;
inline constexpr Variable kLeafVariable = UINT32_MAX;

/// Leaves hold 31 bits, need no storage, and mean the same in every store.
constexpr Node leaf(std::uint32_t value) { return Node{value | kLeafBit}; }
constexpr bool is_leaf(Node node) { return (node & kLeafBit) != 0; }
constexpr std::uint32_t leaf_value(Node node) { return node & ~kLeafBit; }

inline constexpr Node kFalse = leaf(0);
inline constexpr Node kTrue = leaf(1);
/// The leaf of a table entry whose value does not matter.
inline constexpr Node kDontCare = leaf(kLeafBit - 1);

/// The steps with which `apply` joins two Boolean functions.
inline constexpr auto kConjunctionStep = [](Node x, Node y) -> std::optional<Node> {
  if (x == kFalse || y == kTrue || x == y) return x;
  if (y == kFalse || x == kTrue) return y;
  return std::nullopt;
};
inline constexpr auto kDisjunctionStep = [](Node x, Node y) -> std::optional<Node> {
  if (x == kTrue || y == kFalse || x == y) return x;
  if (y == kTrue || x == kFalse) return y;
  return std::nullopt;
};

/// An append-only store of diagrams. Nothing is collected: work that leaves much garbage uses a
/// store of its own and copies the result. The `const` members may run on several threads at once.
class Diagrams {
 public:
  /// Names one operation in the store's cache. Reuse it for as long as the function is the same.
  enum Operation : std::uint32_t {};

  explicit Diagrams(Context context);
  Diagrams(const Diagrams&) = delete;
  Diagrams& operator=(const Diagrams&) = delete;
  ~Diagrams();

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] std::size_t size() const { return branches_.size(); }
  /// Makes room for this many nodes in all.
  void reserve(std::size_t nodes);

  [[nodiscard]] Variable variable(Node node) const {
    return is_leaf(node) ? kLeafVariable : branches_[node].variable;
  }
  [[nodiscard]] Node low(Node node) const { return branches_[node].low; }
  [[nodiscard]] Node high(Node node) const { return branches_[node].high; }
  /// The function with `top` fixed. `top` must not lie below the node's own variable.
  [[nodiscard]] Node cofactor(Node node, Variable top, bool value) const {
    if (variable(node) != top) return node;
    return value ? high(node) : low(node);
  }

  /// The diagram that tests `top`, which must lie above the variables of both children.
  Node branch(Variable top, Node low, Node high) {
    return low == high ? low : unique_branch({top, low, high});
  }
  /// The Boolean function that holds where `top` has `value`.
  Node literal(Variable top, bool value = true) {
    return value ? branch(top, kFalse, kTrue) : branch(top, kTrue, kFalse);
  }

  Operation new_operation() { return Operation{++operations_}; }

  /// Combines two diagrams. `step(a, b)` returns the result, or `std::nullopt` to go on to the
  /// cofactors; it must give a result for two leaves. Low sides are visited first.
  template <class Step>
  Node apply(Operation operation, Node a, Node b, Step&& step) {
    if (const std::optional<Node> done = step(a, b)) return *done;
    return cached(operation, a, b, [&] {
      const Variable top = std::min(variable(a), variable(b));
      const Node if_low = apply(operation, cofactor(a, top, false), cofactor(b, top, false), step);
      const Node if_high = apply(operation, cofactor(a, top, true), cofactor(b, top, true), step);
      return branch(top, if_low, if_high);
    });
  }

  /// The diagram with `join(x, y)` where `a` has the leaf `x` and `b` the leaf `y`.
  template <class Join>
  Node combine(Operation operation, Node a, Node b, Join&& join) {
    return apply(operation, a, b, [&](Node x, Node y) -> std::optional<Node> {
      if (is_leaf(x) && is_leaf(y)) return join(x, y);
      return std::nullopt;
    });
  }

  /// The diagram with `change(x)` for each leaf `x`: a leaf, or a diagram over lower variables.
  template <class Change>
  Node map_leaves(Operation operation, Node node, Change&& change) {
    if (is_leaf(node)) return change(node);
    return cached(operation, node, node, [&] {
      const Node if_low = map_leaves(operation, low(node), change);
      const Node if_high = map_leaves(operation, high(node), change);
      return branch(variable(node), if_low, if_high);
    });
  }
  template <class Change>
  Node map_leaves(Node node, Change&& change) {
    return map_leaves(new_operation(), node, change);
  }

  /// Removes the variables that `drop(variable)` picks, with `join(low, high)` of their two sides.
  template <class Drop, class Join>
  Node abstract(Operation operation, Node node, Drop&& drop, Join&& join) {
    if (is_leaf(node)) return node;
    return cached(operation, node, node, [&] {
      const Node if_low = abstract(operation, low(node), drop, join);
      const Node if_high = abstract(operation, high(node), drop, join);
      return drop(variable(node)) ? join(if_low, if_high) : branch(variable(node), if_low, if_high);
    });
  }

  /// The result of `compute()`, remembered under the key for as long as the cache has room.
  template <class Compute>
  Node cached(Operation operation, Node a, Node b, Compute&& compute) {
    const std::uint64_t hash = mix(pair_key(a, b) + operation * 0xD6E8FEB86659FD93ULL);
    if (const CacheEntry& entry = cache_[hash & (cache_.size() - 1)];
        entry.a == a && entry.b == b && entry.operation == operation) {
      return entry.result;
    }
    const Node result = compute();
    if ((++misses_ & 0xFFFU) == 0) keep_house();
    cache_[hash & (cache_.size() - 1)] = {operation, a, b, result};
    return result;
  }

  // Boolean functions: diagrams whose leaves are `kFalse` and `kTrue`.
  Node negation(Node f);
  Node conjunction(Node f, Node g);
  Node disjunction(Node f, Node g);
  /// `then` where the Boolean `condition` holds, else `otherwise`. Those two may have any leaves.
  Node choose(Node condition, Node then, Node otherwise);
  /// The Boolean function that holds where `node` has the leaf `value`.
  Node where(Node node, Node value);

  /// The leaf that `node` has when each variable has `value_of(variable)`.
  template <class ValueOf>
  [[nodiscard]] Node evaluate(Node node, ValueOf&& value_of) const {
    while (!is_leaf(node)) node = value_of(variable(node)) ? high(node) : low(node);
    return node;
  }

  /// Calls `visit` once on each inner node under `roots`, children first, and on each leaf at least
  /// once. Low sides come first. `visit` must not start another walk.
  template <class Visit>
  void walk(std::span<const Node> roots, Visit&& visit) {
    begin_walk();
    for (const Node root : roots) walk_from(root, visit);
  }
  /// The distinct leaves of `node`, in the order of the least assignment that leads to each.
  std::vector<Node> leaves(Node node);
  /// The variables that `node` depends on, in order.
  std::vector<Variable> support(Node node);

 private:
  struct Branch {
    Variable variable;
    Node low;
    Node high;
    bool operator==(const Branch&) const = default;
  };
  struct CacheEntry {
    Operation operation;
    Node a;
    Node b;
    Node result;
  };
  struct UniqueTable;

  Node unique_branch(const Branch& branch);
  void keep_house();
  void begin_walk();

  template <class Visit>
  void walk_from(Node node, Visit& visit) {
    if (!is_leaf(node)) {
      if (last_walk_[node] == walks_) return;
      last_walk_[node] = walks_;
      walk_from(low(node), visit);
      walk_from(high(node), visit);
    }
    visit(node);
  }

  Context context_;
  std::vector<Branch> branches_;
  std::unique_ptr<UniqueTable> unique_;
  std::vector<CacheEntry> cache_;
  std::vector<std::uint32_t> last_walk_;
  std::uint32_t walks_ = 0;
  std::uint32_t operations_;
  std::uint64_t misses_ = 0;
};

/// Copies diagrams from one store to another, with `change(x)` for each leaf `x`. Each node is
/// copied once, however many diagrams share it.
template <class Change>
class DiagramCopier {
 public:
  DiagramCopier(const Diagrams& from, Diagrams& to, Change change)
      : from_(from), to_(to), change_(std::move(change)) {}

  Node operator()(Node node) {
    if (is_leaf(node)) return change_(node);
    if (node >= copies_.size()) copies_.resize(from_.size(), kNotCopied);
    if (copies_[node] == kNotCopied) {
      const Node low = (*this)(from_.low(node));
      const Node high = (*this)(from_.high(node));
      copies_[node] = to_.branch(from_.variable(node), low, high);
    }
    return copies_[node];
  }

 private:
  static constexpr Node kNotCopied{kLeafBit - 1};
  const Diagrams& from_;
  Diagrams& to_;
  Change change_;
  std::vector<Node> copies_;
};

}  // namespace shieldsynth
