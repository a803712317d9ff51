#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "compilers.hpp"
#include "hoa_acceptance.hpp"

namespace shieldsynth {
namespace {

/// Determinizes the live part of an automaton. Diagrams lead from a letter to a set of its states.
class HoaCompiler {
 public:
  HoaCompiler(const Source& source, const HoaFile& file, const Alphabet& alphabet)
      : source_(source),
        file_(file),
        alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        unite_(diagrams_.new_operation()) {
    for (const HoaFile::Proposition& proposition : file.propositions) {
      literals_.push_back(alphabet.has_code(alphabet.find(proposition.name).value(), 1));
    }
    for (std::size_t label = 0; label < file.labels.size(); ++label) {
      if (label % 1024 == 0) alphabet.context().check(label);
      labels_.push_back(evaluate(file.labels[label]));
    }
    set_leaf({});
  }

  Automaton compile() {
    std::vector<HoaFile::Edge> edges = file_.edges;
    std::erase_if(
        edges, [&](const auto& edge) { return !edge.implicit && labels_[edge.label] == kFalse; });
    const SafetyPart part = safety_part(file_, edges, alphabet_.context());
    std::vector<Node> moves(file_.states.size(), kNobody);
    for (const HoaFile::Edge& edge : edges) {
      if (!part.live[edge.from] || !part.live[edge.to]) continue;
      moves[edge.from] = unite(
          moves[edge.from], diagrams_.choose(letters_of(edge), set_leaf({&edge.to, 1}), kNobody));
    }
    std::vector<std::uint32_t> starts = file_.starts;
    std::erase_if(starts, [&](std::uint32_t state) { return !part.live[state]; });
    sort_unique(starts);
    if (starts.empty()) return {};
    const Node start = set_leaf(starts);
    if (part.on_rejecting_loop) refuse_liveness(*part.on_rejecting_loop);
    return determinized(start, moves);
  }

 private:
  static constexpr Node kNobody = leaf(0);

  Node evaluate(std::span<const HoaTerm> terms) {
    std::vector<Node> stack;
    for (const auto [kind, value] : terms) {
      if (kind == HoaTerm::negation) {
        stack.back() = diagrams_.negation(stack.back());
      } else if (kind == HoaTerm::conjunction || kind == HoaTerm::disjunction) {
        const Node right = stack.back();
        stack.pop_back();
        stack.back() = kind == HoaTerm::conjunction ? diagrams_.conjunction(stack.back(), right)
                                                    : diagrams_.disjunction(stack.back(), right);
      } else if (kind == HoaTerm::constant) {
        stack.push_back(leaf(value));
      } else {
        stack.push_back(kind == HoaTerm::alias ? labels_[value] : literals_[value]);
      }
    }
    return stack.back();
  }

  Node letters_of(const HoaFile::Edge& edge) {
    if (!edge.implicit) return labels_[edge.label];
    Node letter = kTrue;
    for (std::size_t bit = 0; bit < literals_.size(); ++bit) {
      const bool high = ((edge.label >> bit) & 1U) != 0;
      letter = diagrams_.choose(literals_[bit], high ? letter : kFalse, high ? kFalse : letter);
    }
    return letter;
  }

  Node set_leaf(std::span<const std::uint32_t> states) { return leaf(sets_.intern(states)); }

  Node unite(Node a, Node b) {
    return diagrams_.apply(unite_, a, b, [&](Node x, Node y) -> std::optional<Node> {
      if (x == y || y == kNobody) return x;
      if (x == kNobody) return y;
      if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
      std::vector<std::uint32_t> both;
      std::ranges::set_union(sets_[leaf_value(x)], sets_[leaf_value(y)], std::back_inserter(both));
      if (sets_.size() % 256 == 0) alphabet_.context().check();
      return set_leaf(both);
    });
  }

  Automaton determinized(Node start, const std::vector<Node>& moves) {
    KeyInterner subsets;
    subsets.intern(leaf_value(start));
    const Diagrams::Operation number = diagrams_.new_operation();
    AutomatonBuilder builder(alphabet_);
    while (builder.size() < subsets.size()) {
      const auto stored = sets_[subsets[builder.size()]];
      const std::vector<std::uint32_t> members(stored.begin(), stored.end());
      Node all = kNobody;
      for (const std::uint32_t member : members) all = unite(all, moves[member]);
      builder.add(diagrams_.map_leaves(number, all, [&](Node x) {
        return x == kNobody ? kWrong : edge_leaf(subsets.intern(leaf_value(x)));
      }));
    }
    return std::move(builder).finish();
  }

  [[noreturn]] void refuse_liveness(std::uint32_t state) const {
    // So far, only letters or starts that lead to several states have made a set of several.
    bool deterministic = true;
    for (std::size_t set = 0; set < sets_.size(); ++set) deterministic &= sets_[set].size() <= 1;
    Diagnostics diagnostics{
        {Severity::error, source_.locate(file_.acceptance_header),
         fmt::format("this acceptance condition is no safety property: it rejects a run that loops "
                     "for ever around state {}, though no step of that run is a breach; give the "
                     "rule a deadline",
                     file_.states[state])}};
    if (!deterministic) {
      diagnostics.push_back({Severity::note,
                             {source_.name},
                             "if other runs make up for that, determinize the automaton first, "
                             "with Spot's autfilt --deterministic --generic"});
    }
    throw Error(Status::error, diagnostics);
  }

  const Source& source_;
  const HoaFile& file_;
  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Diagrams::Operation unite_;
  std::vector<Node> literals_;
  std::vector<Node> labels_;
  ListInterner<std::uint32_t> sets_;
};

/// Propositions are close if they stand side by side in labels. An alias stands for its first one.
void add_label_affinities(const HoaFile& file, std::vector<Affinity>& affinities) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> weights;
  std::vector<std::optional<std::uint32_t>> firsts(file.labels.size());
  for (std::size_t label = 0; label < std::min<std::size_t>(firsts.size(), 1U << 14U); ++label) {
    std::optional<std::uint32_t> before;
    for (const auto [kind, value] : file.labels[label]) {
      if (kind != HoaTerm::proposition && (kind != HoaTerm::alias || !firsts[value])) continue;
      const std::uint32_t present = kind == HoaTerm::alias ? firsts[value].value_or(0) : value;
      if (!before) firsts[label] = present;
      if (before && *before != present) ++weights[std::minmax(*before, present)];
      before = present;
    }
  }
  std::vector<double> most(file.propositions.size());
  for (const auto& [pair, weight] : weights) {
    for (const std::uint32_t end : {pair.first, pair.second})
      most[end] = std::max(most[end], weight);
  }
  for (const auto& [pair, weight] : weights) {
    affinities.push_back({file.propositions[pair.first].name, file.propositions[pair.second].name,
                          weight / std::max(most[pair.first], most[pair.second])});
  }
}

}  // namespace

Automaton compile_hoa(const HoaRule& rule, const Alphabet& alphabet) {
  return HoaCompiler(*rule.source, *rule.file, alphabet).compile();
}

void add_affinities(const HoaRule& rule, std::vector<Affinity>& affinities) {
  add_label_affinities(*rule.file, affinities);
}

}  // namespace shieldsynth
