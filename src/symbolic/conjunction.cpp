#include "conjunction.hpp"

#include <algorithm>
#include <utility>

#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::symbolic {
namespace {

constexpr std::size_t kMostJoinedNodes = 2000;

/// Those over late variables come first, since a diagram grows most cheaply at its root.
void sort_by_last_variable(std::vector<Bdd>& conjuncts) {
  std::vector<std::pair<bdd::Variable, Bdd>> keyed;
  for (const Bdd& conjunct : conjuncts) {
    const std::vector<bdd::Variable> support = conjunct.support();
    keyed.emplace_back(support.empty() ? 0 : std::ranges::max(support), conjunct);
  }
  std::stable_sort(keyed.begin(), keyed.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  for (std::size_t i = 0; i < keyed.size(); ++i) conjuncts[i] = keyed[i].second;
}

}  // namespace

Conjunction::Conjunction(std::vector<Bdd> conjuncts, const std::vector<bdd::Variable>& quantified) {
  sort_by_last_variable(conjuncts);
  for (std::size_t before = 0; before != conjuncts.size();) {
    before = conjuncts.size();
    std::vector<Bdd> joined;
    for (std::size_t i = 0; i < before; ++i) {
      joined.push_back(conjuncts[i]);
      if (i + 1 == before) break;
      const std::size_t apart = conjuncts[i].size() + conjuncts[i + 1].size();
      if (apart > kMostJoinedNodes) continue;
      if (const Bdd both = conjuncts[i] & conjuncts[i + 1]; both.size() <= kMostJoinedNodes) {
        joined.back() = both;
        ++i;
      }
    }
    conjuncts = std::move(joined);
  }
  pieces_ = std::move(conjuncts);
  if (pieces_.empty()) pieces_.emplace_back(true);

  HashMap<bdd::Variable, std::size_t> last_piece;
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    for (const bdd::Variable variable : pieces_[piece].support()) last_piece[variable] = piece;
  }
  std::vector<std::vector<bdd::Variable>> sets(pieces_.size());
  for (const bdd::Variable variable : quantified) sets[last_piece[variable]].push_back(variable);
  for (const auto& set : sets) last_read_.push_back(bdd::set_of(set));
}

Bdd Conjunction::for_some(Bdd f) const {
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    f = exists_both(f, pieces_[piece], last_read_[piece]);
  }
  return f;
}

}  // namespace shieldsynth::symbolic
