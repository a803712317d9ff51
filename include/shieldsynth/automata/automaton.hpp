// Deterministic safety automata whose transitions are decision diagrams.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

enum StateId : std::uint32_t {};

inline constexpr StateId kInitialState{0};
/// As a target: the letters that lead here are wrong.
inline constexpr StateId kNoState{UINT32_MAX};
inline constexpr std::size_t kMaxStates = 5'000'000;

// The leaves of a diagram of transitions.
inline constexpr Node kWrong = leaf(0);    ///< The letter breaks the rule.
inline constexpr Node kIllegal = leaf(1);  ///< The input breaks an assumption.
constexpr Node edge_leaf(std::size_t edge) { return leaf(static_cast<std::uint32_t>(edge) + 2); }
constexpr bool is_edge(Node node) { return leaf_value(node) >= 2; }
constexpr std::uint32_t edge_of(Node node) { return leaf_value(node) - 2; }

/// A state's transitions are a *shape*, the diagram from letter to edge number, and the distinct
/// targets of those edges. Edges are numbered by their least letter, so that states which differ
/// only in their targets, as a counter's do, share a shape, and work on shapes is done once.
///
/// The initial state is 0. An automaton with no states allows nothing, not even the empty trace.
class Automaton {
 public:
  [[nodiscard]] std::size_t size() const { return shapes_.size(); }
  [[nodiscard]] bool empty() const { return shapes_.empty(); }
  [[nodiscard]] Node shape(std::size_t state) const { return shapes_[state]; }
  [[nodiscard]] std::span<const StateId> targets(std::size_t state) const {
    return targets_[state];
  }

  /// The successor, or `kNoState` if the letter is wrong or illegal.
  [[nodiscard]] StateId step(const Alphabet& alphabet, StateId state,
                             std::span<const Code> letter) const;
  /// For each state, the states with an edge to it.
  [[nodiscard]] Lists<StateId> predecessors() const;

 private:
  friend class AutomatonBuilder;
  std::vector<Node> shapes_;
  Lists<StateId> targets_;
};

/// Transitions in the form that an `Automaton` keeps.
struct Transitions {
  Node shape = kWrong;
  std::vector<StateId> targets;
};

/// Splits a diagram whose edge leaves hold the targets themselves. Linear in the diagram.
Transitions split_targets(Diagrams& diagrams, Node diagram);

/// Gives a shape's edges other leaves. Remembers its results, so a call usually costs one look-up.
class LeafRenamer {
 public:
  /// Wrong and illegal letters become `kDontCare`, or with `keep_rest` stay as they are.
  explicit LeafRenamer(Diagrams& diagrams, bool keep_rest = false)
      : diagrams_(diagrams), keep_rest_(keep_rest) {}
  Node operator()(Node shape, std::span<const Node> leaves);

 private:
  Diagrams& diagrams_;
  bool keep_rest_;
  ListInterner<Node> patterns_;
  std::vector<Node> renamed_;
  std::vector<Node> pattern_;
};

/// Joins edges that have one target and removes those to `kNoState`. Remembers the shapes it has
/// made, so that a call usually costs one hash look-up.
class EdgeMerger {
 public:
  explicit EdgeMerger(Diagrams& diagrams) : rename_(diagrams, true) {}
  /// The result is valid until the next call.
  const Transitions& operator()(Node shape, std::span<const StateId> targets);

 private:
  LeafRenamer rename_;
  std::vector<Node> leaves_;
  std::vector<std::uint32_t> edge_to_;
  Transitions result_;
};

/// Takes the states in order. A target may be a state that is still to come. Throws `Status::limit`
/// past `kMaxStates`.
class AutomatonBuilder {
 public:
  explicit AutomatonBuilder(const Alphabet& alphabet)
      : diagrams_(alphabet.diagrams()), merger_(diagrams_) {}

  [[nodiscard]] std::size_t size() const { return automaton_.size(); }
  /// Adds a state from a diagram with the leaves `kWrong`, `kIllegal` and `edge_leaf(target)`.
  void add(Node diagram);
  /// Adds a state from another's shape. Targets may repeat and may be `kNoState`.
  void add(Node shape, std::span<const StateId> targets);
  Automaton finish() && { return std::move(automaton_); }

 private:
  void append(const Transitions& transitions);

  Diagrams& diagrams_;
  EdgeMerger merger_;
  Automaton automaton_;
};

/// The automaton of one state that allows the letters at which the Boolean `condition` holds.
Automaton invariant(const Alphabet& alphabet, Node condition);

/// The states reachable when each edge to `s` leads to `image[s]` instead, starting from
/// `image[0]`, numbered breadth first. An image may be `kNoState`.
Automaton redirect(const Alphabet& alphabet, const Automaton& automaton,
                   std::span<const StateId> image);

}  // namespace shieldsynth
