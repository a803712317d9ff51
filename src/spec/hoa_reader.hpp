// From a HOA file to rules, one for each automaton in it.
#pragma once

#include "draft.hpp"

namespace shieldsynth {

/// `source` must outlive the draft. Where an automaton does not name its outputs, its signals have
/// no direction yet and are listed in `Draft::undirected`.
Draft read_hoa(const Source& source, const Context& context, Diagnostics& warnings);

/// Gives each undirected signal the direction that another file gives it. Failing that, it is an
/// output if it is among `outputs`, and else an input. Throws `Status::error` if one of `outputs`
/// is no output of the specification, or if nothing names any output.
void direct_signals(std::vector<Draft>& drafts, const std::vector<std::string>& outputs);

}  // namespace shieldsynth
