// The independent checker: proves or refutes that a circuit is a shield for a specification.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "shieldsynth/check/candidate.hpp"

namespace shieldsynth {

enum class Property : std::uint8_t {
  correctness,   ///< The output is never wrong while the assumptions hold.
  transparency,  ///< Nothing is changed before the design's first wrong output.
  fallback,      ///< After a broken assumption, the output is never wrong for the fallback rules.
  recovery,      ///< A design that errs once and is then plausible is followed again in time.
  status,        ///< The status flags, and those of rules, tell the truth.
  latch,         ///< A latch is low at first, rises after a misstep, and is cleared by its input.
  steering,      ///< A preference or a safe value gives way only where it must.
  reset,         ///< In reset, an output with a safe value is sent as that.
  goal,          ///< Each goal is met again and again, if the assumptions and promises hold.
};

struct Cycle {
  Values design;
  Values corrected;          ///< The same inputs, and the circuit's outputs.
  std::vector<Code> extras;  ///< The value of each extra input.
  std::vector<Code> flags;   ///< The value of each of the netlist's flags.
  bool in_reset = false;
  bool is_step = true;  ///< False in reset, and while the enable is low.
};

struct Refutation {
  Property property = Property::correctness;
  /// A run from power-on, in whose last cycle the property fails. It is a shortest one, unless it
  /// is so long that only a simulation found it.
  std::vector<Cycle> cycles;
  /// For a wrong output: the rules that it breaks, or else a minimal set that it leaves impossible
  /// to keep together.
  std::vector<std::string> rules;
  bool breaks_at_once = false;
  std::string fault;  ///< In words, for the properties from `status` on.
  std::string flag;   ///< The name of the flag at fault, if one is.
  /// For a goal, which `rules` names: the cycles from this one on can repeat for ever without it.
  std::optional<std::size_t> loop_start;
};

/// How the circuit's answers to all letters are found, for one state of its registers.
enum class LetterMethod : std::uint8_t { automatic, truth_tables, diagrams };

/// With goals, a sweep of sets of states takes the place of induction.
enum class ProofMethod : std::uint8_t { automatic, search, induction };

struct ProofOptions {
  std::optional<unsigned> max_k;  ///< Also prove recovery within this many steps, by a search.
  LetterMethod method = LetterMethod::automatic;
  ProofMethod proof = ProofMethod::automatic;
  /// Where the circuit falls into the specification's parts, recovery is then proved for each.
  bool may_split = true;
  bool is_split = false;       ///< `max_k` is claimed of each part alone, and not of the whole.
  bool is_permissive = false;  ///< Each deviation is a misstep, and nothing else is.
  /// Prove these fallback rules, in place of all that can be guaranteed.
  std::optional<std::set<std::string>> fallback;
};

struct Verdict {
  Status status = Status::ok;  ///< `ok`, `refuted` or `unrealizable`.
  std::optional<Refutation> refutation;
  std::vector<std::string> conflict;  ///< With `unrealizable`: a minimal set of rules.
  std::vector<std::string> fallback;  ///< The fallback rules, where there are assumptions.
  std::size_t states = 0;             ///< Of circuit and rules together, as far as searched.
  std::size_t inductions = 0;         ///< The pieces that were proved by induction.
  std::size_t sweeps = 0;  ///< Those whose states were searched as sets, on decision diagrams.
  std::size_t pieces = 1;
  bool skips_recovery = false;  ///< With `is_split`, where the parts cannot be cut apart.
};

/// Judges the circuit for every design and environment, and each of its flags. Uses no engine of
/// the synthesis, and throws `Status::limit` rather than give up quietly.
Verdict prove(const Specification& specification, const Candidate& candidate,
              const ProofOptions& options, const Context& context);

}  // namespace shieldsynth
