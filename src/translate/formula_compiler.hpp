// From a formula to its minimal automaton.
#pragma once

#include "arithmetic.hpp"
#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/spec/term.hpp"

namespace shieldsynth::language {

/// Turns terms into diagrams of a timeline. `next` and `prev` only move the step that signals are
/// read at, so formulas that differ in where they put those have one diagram.
class TermCompiler {
 public:
  explicit TermCompiler(Timeline& timeline) : timeline_(timeline), arithmetic_(timeline) {}

  /// That `term` holds `step` steps from now. `step` is at least the term's `prev_depth`.
  Node demand(const Term& term, std::size_t step);

 private:
  Word word(const Term& term, std::size_t step);

  Timeline& timeline_;
  Arithmetic arithmetic_;
  HashMap<std::uint64_t, Word> signals_;  ///< By signal and step.
};

/// A letter is wrong as soon as no trace that goes on from it keeps the formula. Limits are refused
/// at `rule`.
Automaton compile_formula(const Term& formula, const Alphabet& alphabet, const Location& rule);

}  // namespace shieldsynth::language
