#include "hoa_acceptance.hpp"

#include <algorithm>

#include "shieldsynth/base/graph.hpp"

namespace shieldsynth {
namespace {

using HoaEdges = std::vector<HoaFile::Edge>;

/// The edges within each strongly connected component that has any. Linear in the edges alone.
std::vector<HoaEdges> looping_parts(const HoaEdges& edges) {
  KeyInterner states;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends;
  for (const HoaFile::Edge& edge : edges) {
    const std::uint32_t from = states.intern(edge.from);
    ends.emplace_back(from, states.intern(edge.to));
  }
  const auto successors = Lists<std::uint32_t>::grouped(states.size(), [&](const auto& put) {
    for (const auto& end : ends) put(end.first, end.second);
  });
  const Components found =
      strong_components(states.size(), [&](std::size_t state) { return successors[state]; });
  std::vector<HoaEdges> parts(found.count);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::uint32_t component = found.component[ends[i].first];
    if (component == found.component[ends[i].second]) parts[component].push_back(edges[i]);
  }
  std::erase_if(parts, [](const HoaEdges& part) { return part.empty(); });
  return parts;
}

/// Looks for a loop on which an acceptance condition has the `wanted` value.
class LoopSearch {
 public:
  LoopSearch(const HoaFile& file, bool wanted, const Context& context)
      : condition_(file.acceptance), wanted_(wanted), context_(context) {
    for (const HoaTerm& term : condition_) {
      if (term.kind == shunning()) shunned_ |= 1ULL << term.value;
    }
  }

  /// `part` is strongly connected. The marks in `conceded` count as met, whatever the loop avoids.
  bool finds_loop(const HoaEdges& part, std::uint64_t conceded = 0) {
    std::uint64_t seen = 0;
    for (const HoaFile::Edge& edge : part) seen |= edge.marks;
    for (;;) {
      context_.check();
      if (succeeds(seen, seen | conceded)) return true;  // The loop through all the edges.
      if (!succeeds(seen, conceded)) return false;       // Not even if it could avoid the rest.
      const std::uint64_t open = seen & shunned_ & ~conceded;
      const std::uint64_t mark = open & -open;
      HoaEdges without = part;
      std::erase_if(without, [&](const HoaFile::Edge& edge) { return (edge.marks & mark) != 0; });
      for (const HoaEdges& smaller : looping_parts(without)) {
        if (finds_loop(smaller, conceded)) return true;
      }
      conceded |= mark;
    }
  }

 private:
  /// The atoms that give the wanted value when a loop avoids their marks.
  [[nodiscard]] HoaTerm::Kind shunning() const { return wanted_ ? HoaTerm::fin : HoaTerm::inf; }

  /// Shunning atoms see the marks `suffered`, and the others the marks `enjoyed`.
  [[nodiscard]] bool succeeds(std::uint64_t enjoyed, std::uint64_t suffered) const {
    std::vector<bool> stack;
    for (const auto [kind, value] : condition_) {
      if (kind == HoaTerm::conjunction || kind == HoaTerm::disjunction) {
        const bool right = stack.back();
        stack.pop_back();
        stack.back() = kind == HoaTerm::conjunction ? stack.back() && right : stack.back() || right;
      } else if (kind == HoaTerm::constant) {
        stack.push_back(value != 0);
      } else {
        const bool met = (((kind == shunning() ? suffered : enjoyed) >> value) & 1U) != 0;
        stack.push_back(met == (kind == HoaTerm::inf));
      }
    }
    return stack.back() == wanted_;
  }

  const std::vector<HoaTerm>& condition_;
  bool wanted_;
  const Context& context_;
  std::uint64_t shunned_ = 0;
};

/// By state: whether edges lead there from one of `pending`, or with `backwards` the other way.
std::vector<bool> closure_along(const HoaEdges& edges, std::size_t states,
                                std::vector<std::uint32_t> pending, bool backwards) {
  const auto neighbours = Lists<std::uint32_t>::grouped(states, [&](const auto& put) {
    for (const HoaFile::Edge& edge : edges) {
      put(backwards ? edge.to : edge.from, backwards ? edge.from : edge.to);
    }
  });
  std::vector<bool> reached(states);
  while (!pending.empty()) {
    const std::uint32_t state = pending.back();
    pending.pop_back();
    if (reached[state]) continue;
    reached[state] = true;
    pending.insert(pending.end(), neighbours[state].begin(), neighbours[state].end());
  }
  return reached;
}

}  // namespace

SafetyPart safety_part(const HoaFile& file, HoaEdges edges, const Context& context) {
  const std::vector<bool> reachable = closure_along(edges, file.states.size(), file.starts, false);
  std::erase_if(edges, [&](const HoaFile::Edge& edge) { return !reachable[edge.from]; });
  const std::vector<HoaEdges> parts = looping_parts(edges);

  LoopSearch accepting(file, true, context);
  std::vector<std::uint32_t> on_accepting_loops;
  for (const HoaEdges& part : parts) {
    if (accepting.finds_loop(part)) on_accepting_loops.push_back(part[0].from);
  }
  SafetyPart result{closure_along(edges, file.states.size(), on_accepting_loops, true)};

  LoopSearch rejecting(file, false, context);
  const auto found = std::ranges::find_if(parts, [&](const HoaEdges& part) {
    return result.live[part[0].from] && rejecting.finds_loop(part);
  });
  if (found != parts.end()) result.on_rejecting_loop = found->front().from;
  return result;
}

}  // namespace shieldsynth
