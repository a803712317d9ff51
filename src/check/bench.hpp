// A circuit under test, with what is claimed of it as gates beside it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "question.hpp"
#include "shieldsynth/check/prove.hpp"

namespace shieldsynth::check {

/// A `Candidate` as a graph, whose inputs are the signals and then the extra inputs.
struct Subject {
  Graph graph;
  std::vector<Wires> given;  ///< By signal.
  std::vector<Wires> sent;   ///< By signal; for an input, as given.
  std::vector<FlagNet> flags;
  std::vector<ExtraInput> extras;
  bool needs_reset = false;
  std::vector<Wires> registers;
  std::vector<std::string> register_names;

  [[nodiscard]] Literal extra(std::size_t n) const {
    return graph.inputs()[graph.inputs().size() - extras.size() + n];
  }
};

Subject subject_of(const Candidate& candidate, const Context& context);

/// What a cycle is. While neither holds, the enable is low.
struct Clocking {
  Literal resetting = kLow;
  Literal stepping = kHigh;

  /// From the wire of each extra input.
  Clocking(Graph& graph, const std::vector<ExtraInput>& extras, const Wires& wires);
  /// The next value of a latch that takes `next` in a step, and 0 in reset.
  Literal clocked(Graph& graph, Literal latch, Literal next) const {
    return graph.select(stepping, next, graph.but_not(latch, resetting));
  }
};

struct Claim {
  enum class When : std::uint8_t { always, while_assumed, once_broken };

  Property property;
  When when;
  Literal fails;
  std::string rule;   ///< One that is broken at once.
  std::string fault;  ///< In words, unless the property says it.
  std::string flag;   ///< One to show in a trace.
};

/// The inputs of its graph are the signals, with latches as inputs; then the extra inputs; then any
/// that a claim adds. It starts with the claims that need no rule.
class Bench {
 public:
  /// Both must outlive the bench.
  Bench(const Specification& specification, const Subject& subject, bool is_permissive);

  Graph graph;
  std::vector<Signal> signals;
  std::vector<Wires> given;  ///< By signal. For a latch, this is its port.
  std::vector<Wires> sent;
  Wires extras;
  Wires calm;
  std::vector<Wires> registers;
  Clocking clocking;
  Literal consistent = kHigh;  ///< The input for each latch is as its port.
  Literal deviating = kLow;
  Literal deviated = kLow;  ///< In an earlier step.
  std::vector<Claim> claims;

  [[nodiscard]] std::size_t index_of(const std::string& signal) const {
    return indices_.at(signal);
  }
  [[nodiscard]] std::optional<Literal> flag(Flag::Role role, const std::string& name) const;
  /// Adds a claim about steps, as opposed to cycles.
  void claim_of_steps(Claim claim);
  /// A latch that is high once `condition` has held in an earlier step.
  Literal ever(Literal condition);

  /// The cycles of a run. `visit` sees the graph's values in each.
  std::vector<Cycle> cycles_of(const sat::Run& run,
                               const std::function<void(const sat::Lanes&)>& visit) const;

 private:
  void wire_up();
  void claim_status();
  void claim_latch(const FaultLatch& latch, bool is_permissive);
  void claim_safe_values_in_reset();

  const Specification& specification_;
  const Subject& subject_;
  std::map<std::string, std::size_t> indices_;
  std::map<std::pair<Flag::Role, std::string>, Literal> flags_;
};

/// Fills in the first claim that fails in this cycle, and returns it. There must be one.
const Claim& blame_claim(const std::vector<Claim>& claims, const sat::Lanes& lanes, bool is_broken,
                         Refutation& refutation);

}  // namespace shieldsynth::check
