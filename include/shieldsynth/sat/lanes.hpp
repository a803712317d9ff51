// Runs a graph 64 times side by side, one run in each bit of a machine word.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/sat/solver.hpp"

namespace shieldsynth::sat {

/// For each cycle from power-on, a value for each input of a graph.
using Run = std::vector<std::vector<bool>>;

/// The graph must outlive it, and not grow. The dice are the same in every run of the program.
class Lanes {
 public:
  explicit Lanes(const Graph& graph) : graph_(graph), values_(graph.nets().size()) {}

  std::uint64_t operator[](Literal literal) const {
    return is_inverted(literal) ? ~values_[net_of(literal)] : values_[net_of(literal)];
  }
  /// In the first lane.
  [[nodiscard]] bool holds(Literal literal) const { return ((*this)[literal] & 1U) != 0; }
  [[nodiscard]] Bits number(const Wires& word) const;

  /// Of an input or a latch.
  void set(Literal leaf, std::uint64_t lanes) {
    values_[net_of(leaf)] = is_inverted(leaf) ? ~lanes : lanes;
  }
  void set(const Wires& word, const Bits& value);
  void set_inputs(const std::vector<bool>& values);
  /// Takes the latches and inputs of the first cycle of the solver's answer.
  void take(Solver& solver);
  /// Changes inputs at random: often in some lanes, and seldom in others so that timers run out.
  /// Those of `calm` are low.
  void stir(const Wires& calm);
  std::uint64_t dice() { return mix(seed_ += 0x9E3779B97F4A7C15ULL); }

  void evaluate();
  /// Gives the latches the next values of the last `evaluate`.
  void advance();

 private:
  const Graph& graph_;
  std::vector<std::uint64_t> values_;
  std::vector<std::uint64_t> next_;
  std::uint64_t seed_ = 0;
};

}  // namespace shieldsynth::sat
