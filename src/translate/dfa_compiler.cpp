#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "compilers.hpp"
#include "shieldsynth/spec/dfa_file.hpp"
#include "shieldsynth/translate/overlap.hpp"

namespace shieldsynth {
namespace {

/// Builds each state's diagram as a trie of its edges, which is linear in the file where edges
/// spell out their letters.
class DfaCompiler {
 public:
  DfaCompiler(const Source& source, const DfaFile& file, Overlap overlap, const Alphabet& alphabet)
      : source_(source),
        file_(file),
        overlap_(overlap),
        alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        join_(diagrams_.new_operation()) {
    for (std::uint32_t signal = 0; signal < file.signals.size(); ++signal) {
      global_.push_back(alphabet.find(file.signals[signal].name).value());
      levels_.emplace_back(alphabet.variable(global_.back(), 0), signal);
    }
    std::ranges::sort(levels_);
  }

  Automaton compile() {
    if (file_.unsafe[kInitialState]) return {};
    const auto edges_from =
        Lists<std::uint32_t>::grouped(file_.states.size(), [&](const auto& put) {
          for (std::uint32_t edge = 0; edge < file_.edges.size(); ++edge) {
            if (!file_.unsafe[file_.edges[edge].from]) put(file_.edges[edge].from, edge);
          }
        });
    AutomatonBuilder builder(alphabet_);
    std::vector<StateId> itself;
    for (std::uint32_t state = 0; state < file_.states.size(); ++state) {
      alphabet_.context().check(state);
      builder.add(transitions(edges_from[state]));
      itself.push_back(StateId{state});
    }
    return redirect(alphabet_, std::move(builder).finish(), itself);
  }

 private:
  static constexpr Node kNoEdge = kDontCare;
  static constexpr Node kClash = kIllegal;

  [[nodiscard]] Node target_leaf(std::uint32_t edge) const {
    const std::uint32_t to = file_.edges[edge].to;
    return file_.unsafe[to] ? kWrong : edge_leaf(to);
  }

  Node transitions(std::span<const std::uint32_t> edges) {
    std::vector<std::uint32_t> shuffled(edges.begin(), edges.end());
    return diagrams_.map_leaves(trie(shuffled, 0), [&](Node x) {
      if (x == kNoEdge) return kWrong;
      if (overlap_ != Overlap::refuse) return target_leaf(leaf_value(x));
      if (x == kClash) refuse_overlap(edges, diagrams_.where(trie(shuffled, 0), kClash));
      return x;
    });
  }

  /// Leaves are targets; but where a line may win, they are the numbers of the edges.
  Node join(Node a, Node b) {
    return diagrams_.apply(join_, a, b, [&](Node x, Node y) -> std::optional<Node> {
      if (y == kNoEdge || x == y) return x;
      if (x == kNoEdge) return y;
      if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
      if (overlap_ == Overlap::refuse) return kClash;
      return overlap_ == Overlap::first ? std::min(x, y) : std::max(x, y);
    });
  }

  Node trie(std::span<std::uint32_t> edges, std::size_t level) {
    Node result = kNoEdge;
    for (; level < levels_.size() && !edges.empty(); ++level) {
      const auto split_off = [&](bool value) {
        const auto others = std::partition(edges.begin(), edges.end(), [&](std::uint32_t edge) {
          return test_bit(file_.demanded(edge, value), levels_[level].second);
        });
        const auto matching = edges.first(static_cast<std::size_t>(others - edges.begin()));
        edges = edges.subspan(matching.size());
        return trie(matching, level + 1);
      };
      const Node low = split_off(false);
      const Node high = split_off(true);
      result = join(result, diagrams_.branch(levels_[level].first, low, high));
    }
    for (const std::uint32_t edge : edges) {
      result = join(result, overlap_ == Overlap::refuse ? target_leaf(edge) : leaf(edge));
    }
    return result;
  }

  [[noreturn]] void refuse_overlap(std::span<const std::uint32_t> edges, Node letters) const {
    const Letter letter = alphabet_.witness(letters);
    std::vector<std::string> values;
    std::vector<std::uint32_t> matching(edges.begin(), edges.end());
    for (std::size_t signal = 0; signal < global_.size(); ++signal) {
      const Code value = letter[global_[signal]];
      values.push_back(fmt::format("{}={}", file_.signals[signal].name, value));
      std::erase_if(matching, [&](std::uint32_t edge) {
        return test_bit(file_.demanded(edge, value == 0), signal);
      });
    }
    const DfaFile::Edge& first = file_.edges[matching[0]];
    const DfaFile::Edge& second =
        file_.edges[*std::ranges::find_if(matching, [&](std::uint32_t edge) {
          return target_leaf(edge) != target_leaf(matching[0]);
        })];
    const auto described = [&](const DfaFile::Edge& edge) {
      return OverlappingEdge{source_.locate(edge.offset),
                             fmt::format("state {}", file_.states[edge.to])};
    };
    throw Error(Status::error, overlap_diagnostics(described(first), described(second),
                                                   fmt::format("{}", fmt::join(values, " "))));
  }

  const Source& source_;
  const DfaFile& file_;
  Overlap overlap_;
  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Diagrams::Operation join_;
  std::vector<std::size_t> global_;
  std::vector<std::pair<Variable, std::uint32_t>> levels_;
};

/// Two signals are close if a literal of one mostly comes with a literal of the other.
std::vector<Affinity> affinities_of(const DfaFile& file) {
  constexpr std::size_t kSampledEdges = 512;
  const std::size_t signals = file.signals.size();
  const std::size_t sampled = std::min(file.edges.size(), kSampledEdges);
  BitMatrix edges_with(2 * signals, sampled);
  for (std::size_t sample = 0; sample < sampled; ++sample) {
    for (const bool value : {false, true}) {
      for_each_bit(file.demanded(sample * file.edges.size() / sampled, value),
                   [&](auto signal) { set_bit(edges_with[2 * signal + (value ? 1 : 0)], sample); });
    }
  }
  const auto likeness = [&](std::size_t a, std::size_t b) {
    int both = 0;
    int either = 0;
    for (std::size_t word = 0; word < words_for(sampled); ++word) {
      both += std::popcount(edges_with[a][word] & edges_with[b][word]);
      either += std::popcount(edges_with[a][word] | edges_with[b][word]);
    }
    return both == 0 ? 0.0 : static_cast<double>(both) / either;
  };
  std::vector<Affinity> affinities;
  for (std::size_t a = 0; a < 2 * signals; ++a) {
    std::size_t closest = a;
    double best = 0.75;  // Letters spelled out in full are alike by chance, to about a half.
    for (std::size_t b = 0; b < 2 * signals; ++b) {
      if (a / 2 == b / 2 || likeness(a, b) <= best) continue;
      best = likeness(a, b);
      closest = b;
    }
    if (closest == a) continue;
    const bool same_side = file.signals[a / 2].direction == file.signals[closest / 2].direction;
    affinities.push_back(
        {file.signals[a / 2].name, file.signals[closest / 2].name, same_side ? best / 2 : best});
  }
  if (signals == 2) affinities.push_back({file.signals[0].name, file.signals[1].name});
  return affinities;
}

}  // namespace

Automaton compile_dfa(const DfaRule& rule, const Alphabet& alphabet) {
  return DfaCompiler(*rule.source, *rule.file, rule.overlap, alphabet).compile();
}

void add_affinities(const DfaRule& rule, std::vector<Affinity>& affinities) {
  for (Affinity& one : affinities_of(*rule.file)) affinities.push_back(std::move(one));
}

}  // namespace shieldsynth
