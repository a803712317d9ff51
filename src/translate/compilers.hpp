// The automata of the rules that are no formula. Each has a source file of its own.
#pragma once

#include <vector>

#include "shieldsynth/translate/translate.hpp"
#include "variable_order.hpp"

namespace shieldsynth {

Automaton compile_dfa(const DfaRule& rule, const Alphabet& alphabet);
void add_affinities(const DfaRule& rule, std::vector<Affinity>& affinities);

Automaton compile_hoa(const HoaRule& rule, const Alphabet& alphabet);
void add_affinities(const HoaRule& rule, std::vector<Affinity>& affinities);

/// That the output with this index stays or takes one leg of its map.
Automaton compile_flights(std::size_t signal, const Alphabet& alphabet);

namespace language {

/// Throws if edges overlap and neither may win. Limits are refused at `rule`.
Automaton compile_automaton(const WrittenAutomaton& written, const Alphabet& alphabet,
                            const Location& rule);

}  // namespace language
}  // namespace shieldsynth
