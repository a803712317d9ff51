// The checker's plain twin: judges a netlist one letter at a time, by the plain solver's tables.
#pragma once

#include <optional>
#include <vector>

#include "plain/game.hpp"
#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth::test {

/// Follows one run of a design and a shield. The arena and the monitor must outlive it.
class PlainJudge {
 public:
  enum class Finding : std::uint8_t { none, wrong, not_transparent, wrong_for_fallback, late };

  PlainJudge(const plain::Arena& arena, plain::Monitor& monitor, std::optional<unsigned> max_k)
      : arena_(&arena), monitor_(&monitor), max_k_(max_k), set_(monitor.number_of({0})) {}

  /// No step may follow one with a finding.
  Finding step(const Letter& design, const Letter& corrected);
  /// Equal for two judges that will find the same from now on.
  [[nodiscard]] std::vector<int> memory() const {
    return {broken_, state_, fallback_state_, missteps_, set_, since_misstep_};
  }

 private:
  const plain::Arena* arena_;
  plain::Monitor* monitor_;
  std::optional<unsigned> max_k_;
  int set_;
  bool broken_ = false;
  int state_ = 0;
  int fallback_state_ = 0;
  int missteps_ = 0;  ///< Stops at 2.
  int since_misstep_ = 0;
};

/// The fewest steps in which some design brings the judge to a finding, if any does.
std::optional<std::size_t> shortest_refutation(const plain::Arena& arena, const Netlist& netlist,
                                               std::optional<unsigned> max_k);

}  // namespace shieldsynth::test
