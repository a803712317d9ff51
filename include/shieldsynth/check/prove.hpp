// The independent checker: proves or refutes that a circuit is a shield for a specification.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/check/candidate.hpp"

namespace shieldsynth {

enum class Property : std::uint8_t {
  correctness,   ///< The output is never wrong while the assumptions hold.
  transparency,  ///< Nothing is changed before the design's first wrong output.
  fallback,      ///< After a broken assumption, the output is never wrong for the fallback rules.
  recovery,      ///< A design that errs once and is then plausible is followed again in time.
};

struct Cycle {
  Letter design;
  Letter corrected;          ///< The same inputs, and the circuit's outputs.
  std::vector<Code> extras;  ///< The value of each extra input.
  bool in_reset = false;
  bool is_step = true;  ///< False in reset, and while the enable is low.
};

struct Refutation {
  Property property = Property::correctness;
  /// A shortest run from power-on. The property fails in its last cycle.
  std::vector<Cycle> cycles;
  /// For a wrong output: the rules that it breaks, or else a minimal set that it leaves impossible
  /// to keep together.
  std::vector<std::string> rules;
  bool breaks_at_once = false;
};

/// How the circuit's answers to all letters are found, for one state of its registers.
enum class LetterMethod : std::uint8_t { automatic, truth_tables, diagrams };

struct ProofOptions {
  std::optional<unsigned> max_k;  ///< Also prove recovery within this many steps.
  LetterMethod method = LetterMethod::automatic;
};

struct Verdict {
  Status status = Status::ok;  ///< `ok`, `refuted` or `unrealizable`.
  std::optional<Refutation> refutation;
  std::vector<std::string> conflict;  ///< With `unrealizable`: a minimal set of rules.
  std::vector<std::string> fallback;  ///< The fallback rules, where there are assumptions.
  std::size_t states = 0;             ///< Of circuit and rules together, as far as searched.
};

/// Searches all states that any design and environment can drive the circuit into. Of the
/// specification it reads only each rule's and assumption's own automaton. Runs under the context
/// that the specification was read with, and throws `Status::limit` rather than give up quietly.
Verdict prove(const RuleAutomata& specification, const Candidate& candidate,
              const ProofOptions& options = {});

}  // namespace shieldsynth
