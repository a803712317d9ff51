// Questions about a few cycles of a graph in a row, put to CaDiCaL.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "shieldsynth/sat/graph.hpp"

namespace shieldsynth::sat {

/// Work that depends on no clock. A unit takes some 100 ns: a call costs one for each variable, and
/// a conflict 300.
using Effort = std::int64_t;

/// The solver's literals are numbers other than 0, negative where inverted. Only the gates that are
/// asked for become clauses.
class Solver {
 public:
  enum class Start : std::uint8_t { anywhere, at_power_on };

  /// The graph must outlive the solver, and may grow.
  Solver(const Graph& graph, Start start, Effort effort, const Context& context);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  int at(Literal literal, std::size_t cycle);
  int fresh() { return ++variables_; }
  void add(const std::vector<int>& clause);

  /// Whether all of `assumed` can hold, with one of `some` unless that is empty. Throws
  /// `Status::limit` once the effort is spent.
  bool solve(const std::vector<int>& assumed, const std::vector<int>& some = {});
  // These read the last answer, until the next clause or gate is added.
  bool holds(int literal);
  /// False for a net that was never asked for.
  bool holds(Literal literal, std::size_t cycle);
  /// Whether an assumed literal had a part in the answer no.
  bool was_needed(int literal);

 private:
  struct Cadical;

  int& code(std::uint32_t net, std::size_t cycle);
  int gate(int flag, int high, int low);

  const Graph& graph_;
  Start start_;
  std::unique_ptr<Cadical> solver_;
  std::vector<std::vector<int>> codes_;  ///< By cycle and net; 0 until it is asked for.
  int variables_ = 1;
};

}  // namespace shieldsynth::sat
