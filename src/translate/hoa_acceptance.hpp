// What an acceptance condition of any form, built from Inf and Fin, makes of an automaton's loops.
#pragma once

#include <vector>

#include "shieldsynth/spec/hoa_file.hpp"

namespace shieldsynth {

struct SafetyPart {
  /// By state: whether some accepting run starts there.
  std::vector<bool> live;
  /// A live state from which a run can go round a rejecting loop and come back. If there is none, a
  /// run is accepting exactly when it stays among the live states. If there is one and the
  /// automaton is deterministic, its language is no safety property.
  std::optional<std::uint32_t> on_rejecting_loop;
};

/// `edges` are those of the file that some letter takes. Linear, but for a factor that may be
/// exponential in the number of sets.
SafetyPart safety_part(const HoaFile& file, std::vector<HoaFile::Edge> edges,
                       const Context& context);

}  // namespace shieldsynth
