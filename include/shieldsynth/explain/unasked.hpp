// What a shield may do unasked: send an output that is neither the design's nor safe, or break a
// tie by chance.
//
// The questions are put to the circuit of a permissive shield. It can reach each state that another
// kind can, and all kinds narrow a correction in the same way before a recovery has its say.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/spec/specification.hpp"
#include "shieldsynth/symbolic/play.hpp"

namespace shieldsynth {

/// A shortest run to something. In a specification with no latch, only its last step deviates.
struct ShownRun {
  std::vector<Values> design;
  std::vector<Values> corrected;
};

struct Unasked {
  enum class Verdict : std::uint8_t {
    never,
    keeps,      ///< Only by sending what it sent in the step before.
    may_keep,   ///< In that way at least.
    changes,    ///< Even by sending something new.
    undecided,  ///< The effort did not suffice.
  };
  /// Whether an output is ever sent as anything but its safe value or the design's.
  struct Overstep {
    std::size_t signal = 0;
    Verdict verdict = Verdict::undecided;
    ShownRun run;
  };
  /// Two best corrections that differ only in Booleans and enumerations with no safe value.
  struct Tie {
    TraceSearch::Outcome outcome = TraceSearch::Outcome::impossible;
    ShownRun run;
    Values other;  ///< As good as the last of `run.corrected`.
  };

  std::vector<Overstep> oversteps;  ///< For each output with a safe value.
  Tie tie;
};

/// All that can be asked of a specification, with no answer yet.
Unasked open_questions(const Specification& specification);

/// Answers those that a fixed effort allows, beyond that of a permissive synthesis. The
/// specification must be realizable.
void answer(Unasked& questions, const Specification& specification, const Context& context);

/// `alike` are the specification that was asked about, and those that differ from it in names only.
std::string unasked_text(const Unasked& found, std::span<const Specification* const> alike,
                         Kind kind);

}  // namespace shieldsynth
