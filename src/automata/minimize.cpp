#include "shieldsynth/automata/minimize.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace shieldsynth {
namespace {

/// Blocks are ranges of one array. When a block splits, its largest part keeps the number, so only
/// the predecessors of the smaller parts need a new look.
class Refinement {
 public:
  Refinement(const Alphabet& alphabet, const Automaton& automaton,
             std::span<const std::uint32_t> colours)
      : context_(alphabet.context()),
        automaton_(automaton),
        colours_(colours),
        predecessors_(automaton.predecessors()),
        merge_(alphabet.diagrams()),
        block_of_(automaton.size()),
        states_(automaton.size()),
        blocks_{{0, automaton.size()}} {
    std::iota(states_.begin(), states_.end(), 0);
    place_ = states_;
    suspects_ = states_;
  }

  std::vector<StateId> run() {
    while (!suspects_.empty()) refine();
    std::vector<StateId> least(blocks_.size(), kNoState);
    std::vector<StateId> image;
    for (std::uint32_t state = 0; state < automaton_.size(); ++state) {
      StateId& first = least[block_of_[state]];
      if (first == kNoState) first = StateId{state};
      image.push_back(first);
    }
    return image;
  }

 private:
  struct Range {
    std::size_t begin;
    std::size_t end;
    [[nodiscard]] std::size_t size() const { return end - begin; }
  };
  struct Suspect {
    std::uint32_t block;
    std::uint32_t signature;
    std::uint32_t state;
  };

  std::uint32_t signature(std::uint32_t state, ListInterner<std::uint32_t>& signatures) {
    targets_.clear();
    for (const StateId target : automaton_.targets(state)) {
      targets_.push_back(StateId{block_of_[target]});
    }
    const Transitions& merged = merge_(automaton_.shape(state), targets_);
    key_ = {colours_[state], merged.shape};
    key_.insert(key_.end(), merged.targets.begin(), merged.targets.end());
    return signatures.intern(key_);
  }

  void refine() {
    ListInterner<std::uint32_t> signatures;
    std::vector<Suspect> looked;
    for (const std::uint32_t state : suspects_) {
      if (looked.size() % 256 == 0) context_.check();
      if (blocks_[block_of_[state]].size() == 1) continue;
      looked.push_back({block_of_[state], signature(state, signatures), state});
    }
    suspects_.clear();
    std::ranges::sort(looked, {}, [](const Suspect& s) { return pair_key(s.block, s.signature); });
    for (std::span<const Suspect> rest = looked; !rest.empty();) {
      const auto count = static_cast<std::size_t>(
          std::ranges::upper_bound(rest, rest[0].block, {}, &Suspect::block) - rest.begin());
      split(rest.first(count));
      rest = rest.subspan(count);
    }
    sort_unique(suspects_);
  }

  /// A suspect has an edge to a block that is new, so it differs from the rest of its own.
  void split(std::span<const Suspect> suspects) {
    const std::uint32_t block = suspects[0].block;
    std::vector<Range> parts;
    std::size_t at = blocks_[block].begin;
    for (std::size_t i = 0; i < suspects.size(); ++i, ++at) {
      if (i == 0 || suspects[i].signature != suspects[i - 1].signature) parts.push_back({at, at});
      const std::uint32_t state = suspects[i].state;
      const std::uint32_t other = states_[at];
      std::swap(states_[at], states_[place_[state]]);
      std::swap(place_[other], place_[state]);
      ++parts.back().end;
    }
    if (at < blocks_[block].end) parts.push_back({at, blocks_[block].end});

    std::iter_swap(parts.begin(), std::ranges::max_element(parts, {}, &Range::size));
    blocks_[block] = parts[0];
    for (const Range& part : std::span(parts).subspan(1)) {
      for (const std::uint32_t state : std::span(states_).subspan(part.begin, part.size())) {
        block_of_[state] = static_cast<std::uint32_t>(blocks_.size());
        suspects_.insert(suspects_.end(), predecessors_[state].begin(), predecessors_[state].end());
      }
      blocks_.push_back(part);
    }
  }

  const Context& context_;
  const Automaton& automaton_;
  std::span<const std::uint32_t> colours_;
  Lists<StateId> predecessors_;
  EdgeMerger merge_;
  std::vector<std::uint32_t> block_of_;
  std::vector<std::uint32_t> states_;
  std::vector<std::uint32_t> place_;
  std::vector<Range> blocks_;
  std::vector<std::uint32_t> suspects_;
  std::vector<StateId> targets_;
  std::vector<std::uint32_t> key_;
};

}  // namespace

std::vector<StateId> equivalent_states(const Alphabet& alphabet, const Automaton& automaton,
                                       std::span<const std::uint32_t> colours) {
  return Refinement(alphabet, automaton, colours).run();
}

Automaton minimize(const Alphabet& alphabet, const Automaton& automaton) {
  const std::vector<std::uint32_t> one_colour(automaton.size());
  return redirect(alphabet, automaton, equivalent_states(alphabet, automaton, one_colour));
}

}  // namespace shieldsynth
