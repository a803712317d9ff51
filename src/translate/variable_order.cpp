#include "variable_order.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace shieldsynth {
namespace {

/// With inputs first, a diagram may need a node for each input letter.
constexpr unsigned kFewInputBits = 6;
/// Compared numbers this wide make smaller diagrams, and circuits, when their bits alternate.
constexpr unsigned kWideNumberBits = 5;

using SignalList = std::vector<std::uint32_t>;
using SignalPair = std::pair<std::uint32_t, std::uint32_t>;

/// Each signal starts as a list of its own; joining two signals joins their lists.
class Clusters {
 public:
  explicit Clusters(const SignalList& order) : home_(order.size()) {
    for (const std::uint32_t signal : order) {
      home_[signal] = lists_.size();
      lists_.push_back({signal});
    }
  }
  void join(SignalPair pair) {
    const std::size_t kept = std::min(home_[pair.first], home_[pair.second]);
    const std::size_t moved = std::max(home_[pair.first], home_[pair.second]);
    if (kept == moved) return;
    for (const std::uint32_t signal : lists_[moved]) {
      home_[signal] = kept;
      lists_[kept].push_back(signal);
    }
    lists_[moved].clear();
  }
  [[nodiscard]] const std::vector<SignalList>& lists() const { return lists_; }
  [[nodiscard]] std::size_t home(std::uint32_t signal) const { return home_[signal]; }

 private:
  std::vector<std::size_t> home_;
  std::vector<SignalList> lists_;
};

/// Joins the closest clusters in pairs, round after round. A few may wait a round for one that is
/// taken, and the others take their next best: so a signal that many are tested with cannot pull
/// them all away from their own partners.
void join_closest(Clusters& clusters, const std::map<SignalPair, double>& weights) {
  constexpr unsigned kMostWaiting = 2;
  const std::size_t count = clusters.lists().size();
  for (bool joined = true; joined;) {
    std::map<std::pair<std::size_t, std::size_t>, double> between;
    std::vector<double> total(count);
    for (const auto& [pair, weight] : weights) {
      const std::size_t first = clusters.home(pair.first);
      const std::size_t second = clusters.home(pair.second);
      if (first == second) continue;
      between[std::minmax(first, second)] += weight;
      total[first] += weight;
      total[second] += weight;
    }
    std::vector<std::tuple<double, std::size_t, std::size_t>> closest;
    closest.reserve(between.size());
    for (const auto& [pair, weight] : between) {
      // A cluster with many partners is close to none of them.
      closest.emplace_back(-weight * weight / (total[pair.first] * total[pair.second]), pair.first,
                           pair.second);
    }
    std::ranges::sort(closest);
    std::vector<bool> busy(count);
    std::vector<unsigned> waiting(count);
    for (const auto& [closeness, first, second] : closest) {
      if (busy[first] && busy[second]) continue;
      if (!busy[first] && !busy[second]) {
        clusters.join({clusters.lists()[first][0], clusters.lists()[second][0]});
      } else if (++waiting[busy[first] ? first : second] > kMostWaiting) {
        continue;
      }
      busy[first] = busy[second] = true;
    }
    joined = !closest.empty();
  }
}

}  // namespace

std::vector<SignalBit> variable_order(const std::vector<Signal>& signals,
                                      const std::vector<Affinity>& affinities) {
  const auto width = [&](std::uint32_t signal) { return signals[signal].type.width(); };
  std::map<std::string_view, std::uint32_t> number;
  SignalList plain;
  unsigned input_bits = 0;
  for (std::uint32_t signal = 0; signal < signals.size(); ++signal) {
    number[signals[signal].name] = signal;
    plain.push_back(signal);
    if (!signals[signal].is_output()) input_bits += width(signal);
  }
  // The last output is the most significant, as in files that number the bits of one value.
  std::reverse(std::ranges::find_if(plain, [&](auto s) { return signals[s].is_output(); }),
               plain.end());

  Clusters near(plain);
  Clusters alternating(plain);
  std::map<SignalPair, double> weights;
  for (const Affinity& affinity : affinities) {
    if (!number.contains(affinity.first) || !number.contains(affinity.second)) continue;
    const SignalPair pair = std::minmax(number.at(affinity.first), number.at(affinity.second));
    if (pair.first == pair.second) continue;
    weights[pair] = std::max(weights[pair], affinity.weight);
    const bool numbers = signals[pair.first].type.kind == TypeKind::integer &&
                         signals[pair.second].type.kind == TypeKind::integer;
    if (affinity.compared && numbers &&
        std::min(width(pair.first), width(pair.second)) >= kWideNumberBits) {
      alternating.join(pair);
    }
  }
  if (input_bits > kFewInputBits) join_closest(near, weights);

  std::vector<SignalBit> order;
  std::vector<bool> placed(signals.size());
  for (const SignalList& cluster : near.lists()) {
    for (const std::uint32_t first : cluster) {
      const std::size_t home = alternating.home(first);
      if (placed[home]) continue;
      placed[home] = true;
      for (unsigned bit = kMaxLetterSignalBits; bit-- > 0;) {
        for (const std::uint32_t signal : alternating.lists()[home]) {
          if (bit < width(signal)) order.push_back({signal, bit});
        }
      }
    }
  }
  return order;
}

}  // namespace shieldsynth
