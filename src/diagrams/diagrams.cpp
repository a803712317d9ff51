#include "shieldsynth/diagrams/diagrams.hpp"

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {
namespace {

constexpr Diagrams::Operation kNegation{1};
constexpr Diagrams::Operation kConjunction{2};
constexpr Diagrams::Operation kDisjunction{3};
constexpr Diagrams::Operation kKeepWhereTrue{4};
constexpr Diagrams::Operation kFillGaps{5};
constexpr Diagrams::Operation kWhere{6};
constexpr std::uint32_t kFixedOperations = 6;

constexpr std::size_t kFirstCacheEntries = 1U << 10U;
constexpr std::size_t kMostCacheEntries = 1U << 22U;
constexpr std::size_t kMostNodes = kLeafBit - 2;
/// Stands, inside `choose`, for the part that the other side fills.
constexpr Node kGap = leaf(kLeafBit - 2);

}  // namespace

struct Diagrams::UniqueTable {
  struct Hash {
    const std::vector<Branch>* branches;
    std::size_t operator()(const Branch& branch) const {
      return mix(pair_key(branch.low, branch.high) + branch.variable * 0xD6E8FEB86659FD93ULL);
    }
    std::size_t operator()(Node node) const { return (*this)((*branches)[node]); }
  };
  struct Equal {
    using is_transparent = void;
    const std::vector<Branch>* branches;
    bool operator()(Node a, Node b) const { return a == b; }
    bool operator()(Node node, const Branch& branch) const { return (*branches)[node] == branch; }
    bool operator()(const Branch& branch, Node node) const { return (*branches)[node] == branch; }
  };

  explicit UniqueTable(const std::vector<Branch>* branches)
      : nodes(0, Hash{branches}, Equal{branches}) {
    nodes.max_load_factor(0.7F);
  }

  tsl::robin_set<Node, Hash, Equal, std::allocator<Node>, true> nodes;
};

Diagrams::Diagrams(Context context)
    : context_(std::move(context)),
      unique_(std::make_unique<UniqueTable>(&branches_)),
      cache_(kFirstCacheEntries),
      operations_(kFixedOperations) {}

Diagrams::~Diagrams() = default;

void Diagrams::reserve(std::size_t nodes) {
  context_.reserve(nodes * 3 * sizeof(Branch));
  branches_.reserve(nodes);
  unique_->nodes.reserve(nodes);
}

Node Diagrams::unique_branch(const Branch& branch) {
  auto& nodes = unique_->nodes;
  if (const auto found = nodes.find(branch); found != nodes.end()) return *found;
  const Node node{static_cast<std::uint32_t>(branches_.size())};
  if (node % 4096 == 4095) context_.check();
  if (branches_.size() == branches_.capacity()) {
    if (node >= kMostNodes / 2) context_.refuse("the decision diagrams passed a billion nodes");
    context_.reserve(branches_.size() * 4 * sizeof(Branch));
  }
  branches_.push_back(branch);
  nodes.insert(node);
  return node;
}

void Diagrams::keep_house() {
  context_.check();
  // A cache much smaller than the diagrams would make `apply` exponential.
  if (cache_.size() < kMostCacheEntries && misses_ > 2 * cache_.size() &&
      (cache_.size() < branches_.size() || misses_ > 64 * cache_.size())) {
    std::vector<CacheEntry> larger;
    larger.reserve(2 * cache_.size());
    for (int half = 0; half < 2; ++half) larger.insert(larger.end(), cache_.begin(), cache_.end());
    cache_ = std::move(larger);
  }
}

void Diagrams::begin_walk() {
  last_walk_.resize(branches_.size());
  if (++walks_ == 0) {
    std::ranges::fill(last_walk_, 0);
    walks_ = 1;
  }
}

Node Diagrams::negation(Node f) {
  return map_leaves(kNegation, f, [](Node x) { return x == kFalse ? kTrue : kFalse; });
}

Node Diagrams::conjunction(Node f, Node g) { return apply(kConjunction, f, g, kConjunctionStep); }

Node Diagrams::disjunction(Node f, Node g) { return apply(kDisjunction, f, g, kDisjunctionStep); }

Node Diagrams::choose(Node condition, Node then, Node otherwise) {
  if (then == otherwise) return then;
  const Node kept =
      apply(kKeepWhereTrue, condition, then, [](Node f, Node x) -> std::optional<Node> {
        if (is_leaf(f)) return f == kFalse ? kGap : x;
        return std::nullopt;
      });
  return apply(kFillGaps, kept, otherwise, [](Node x, Node y) -> std::optional<Node> {
    if (is_leaf(x)) return x == kGap ? y : x;
    return std::nullopt;
  });
}

Node Diagrams::where(Node node, Node value) {
  return combine(kWhere, node, value, [](Node x, Node y) { return x == y ? kTrue : kFalse; });
}

std::vector<Node> Diagrams::leaves(Node node) {
  constexpr std::size_t kFewEnoughToScan = 16;
  std::vector<Node> found;
  HashSet<std::uint32_t> seen;
  walk({&node, 1}, [&](Node visited) {
    if (!is_leaf(visited)) return;
    if (found.size() < kFewEnoughToScan) {
      if (std::ranges::find(found, visited) == found.end()) found.push_back(visited);
      return;
    }
    if (seen.empty()) seen.insert(found.begin(), found.end());
    if (seen.insert(visited).second) found.push_back(visited);
  });
  return found;
}

std::vector<Variable> Diagrams::support(Node node) {
  std::vector<Variable> variables;
  walk({&node, 1}, [&](Node visited) {
    if (!is_leaf(visited)) variables.push_back(variable(visited));
  });
  sort_unique(variables);
  return variables;
}

}  // namespace shieldsynth
