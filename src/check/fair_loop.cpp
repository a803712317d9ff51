#include "fair_loop.hpp"

#include <algorithm>

#include "shieldsynth/base/graph.hpp"

namespace shieldsynth::check {
namespace {

/// Adds a shortest way of at least one step, within the component of the path's end.
template <class IsEnd>
void extend_within_component(std::vector<std::uint32_t>& path,
                             const Lists<std::uint32_t>& successors, const Components& found,
                             IsEnd is_end) {
  const std::uint32_t start = path.back();
  HashMap<std::uint32_t, std::uint32_t> parents;
  std::vector<std::uint32_t> queue{start};
  for (std::size_t done = 0; done < queue.size(); ++done) {
    for (const std::uint32_t next : successors[queue[done]]) {
      if (found.component[next] != found.component[start] ||
          !parents.emplace(next, queue[done]).second)
        continue;
      queue.push_back(next);
      if (!is_end(next)) continue;
      std::vector<std::uint32_t> way{next};
      while (parents.at(way.back()) != start) way.push_back(parents.at(way.back()));
      path.insert(path.end(), way.rbegin(), way.rend());
      return;
    }
  }
  ensure(false, "a component holds a way to each of its states");
}

}  // namespace

std::optional<std::vector<std::uint32_t>> fair_loop(const Lists<std::uint32_t>& successors,
                                                    std::span<const std::uint32_t> marks,
                                                    std::uint32_t always, std::uint32_t never,
                                                    std::uint32_t sometimes) {
  const auto onward = [&](std::uint32_t state) {
    return (marks[state] & (always | never)) == always ? successors[state]
                                                       : std::span<const std::uint32_t>();
  };
  const Components found = strong_components(marks.size(), onward);
  std::vector<std::uint32_t> shown(found.count);
  std::vector<bool> has_loop(found.count);
  for (std::uint32_t state = 0; state < marks.size(); ++state) {
    const std::uint32_t component = found.component[state];
    shown[component] |= marks[state];
    for (const std::uint32_t next : onward(state)) {
      if (found.component[next] == component) has_loop[component] = true;
    }
  }
  for (std::uint32_t start = 0; start < marks.size(); ++start) {
    const std::uint32_t component = found.component[start];
    if (!has_loop[component] || (sometimes & ~shown[component]) != 0) continue;
    std::vector<std::uint32_t> path{start};
    for (std::uint32_t missing = sometimes & ~marks[start]; missing != 0;
         missing &= ~marks[path.back()]) {
      extend_within_component(path, successors, found,
                              [&](std::uint32_t state) { return (marks[state] & missing) != 0; });
    }
    extend_within_component(path, successors, found,
                            [&](std::uint32_t state) { return state == start; });
    return path;
  }
  return std::nullopt;
}

}  // namespace shieldsynth::check
