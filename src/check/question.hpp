// Whether a graph can ever raise an alarm, and the techniques that decide it by induction.
//
// A proof is an *invariant*: a set of states that holds the first, that no cycle leaves, and in
// which no alarm can sound. It is put together from *facts*, such as "this counter is 0". For a
// shield of `always a -> within[5000000] b` beside that rule's observer, the invariant says only
// that their two counters are equal, and no counter is ever walked along.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "shieldsynth/sat/lanes.hpp"

namespace shieldsynth::check {

using sat::Copy;
using sat::Effort;
using sat::Graph;
using sat::Wires;

/// A register that holds a number from 0 to `top`.
struct Count {
  Wires bits;
  std::uint64_t top = 0;
};

/// Registers that belong together, such as those of one part.
struct Topic {
  Wires facts;  ///< Over latches alone.
  std::vector<Count> counts;
};

/// All but the graph and the alarms are hints, on which no answer depends.
struct Question {
  Graph graph;
  Wires alarms;
  Wires calm;             ///< Inputs that are seldom high, such as a reset.
  Literal guard = kHigh;  ///< Over latches. Much is true only while it holds.
  std::vector<Topic> topics;
  std::vector<Wires> registers;  ///< Of the circuit under test, if their names tell.
  Literal guess = kHigh;         ///< Over latches. It may be an invariant.
};

/// The same question, with one latch for several that are always equal, and none that no alarm
/// needs. The inputs keep their order.
Question with_equal_latches_merged(const Question& question, const Context& context);

enum class Detail : std::uint8_t {
  plain,        ///< Single bits, whether a number is 0 or in range, and whether it is in a timer.
  comparisons,  ///< Also one number against another.
};

/// In groups that belong together, the plainest first.
std::vector<Wires> facts_of(Question& question, Detail detail);

/// Property-directed reachability, which tells states apart by `facts` alone. Gives an invariant
/// that includes `known` and has no alarm, or none if those facts are too coarse or an alarm can
/// sound. Throws `Status::limit`.
std::optional<Literal> invariant_over(Question& question, const Wires& facts, Literal known,
                                      Effort effort, const Context& context);

/// Tries the techniques in order of cost. Each gives up after a fixed effort.
class Prover {
 public:
  Prover(const Question& question, const Context& context);

  /// True if no alarm can ever sound. False says nothing.
  bool proves();
  /// The same, with every latch as a fact, after `proves` has failed.
  bool proves_bit_by_bit();
  /// A run with an alarm in its last cycle: a shortest one, unless it is very long.
  std::optional<sat::Run> refutes();

  /// With neither a proof nor a run, nothing is known.
  struct Ending {
    bool is_proved = false;
    std::optional<sat::Run> run;
  };
  /// After `proves` has failed: those two, and last a simulation that waits for long timers.
  Ending tries_the_rest();
  /// After `proves` has failed: the indices of the alarms that can sound after a quiet cycle, for
  /// all that is known of the states.
  std::vector<std::size_t> open_alarms();

 private:
  bool proves_over(const Wires& facts, Effort effort);
  bool is_invariant(Literal states, const Wires& quiet);
  bool is_proof(Literal invariant) { return is_invariant(invariant, question_.alarms); }
  std::optional<sat::Run> shortest_run();
  std::optional<sat::Run> random_run();
  std::optional<sat::Run> waiting_run();

  const Context& context_;
  Question question_;
  Literal alarm_;
  Literal known_ = kHigh;
  Wires facts_;
};

}  // namespace shieldsynth::check
