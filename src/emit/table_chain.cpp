#include "table_chain.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace shieldsynth {
namespace {

constexpr std::size_t kWidestKey = 14;

/// Where each link's reads end. A link costs as much as a share of the diagram's size in entries,
/// so the tables stay within a small multiple of that size, and few.
std::vector<std::uint32_t> link_ends(const ir::Table& lookup, std::size_t reads) {
  std::vector<std::int64_t> highest_parent(lookup.branches.size(), INT64_MAX);
  highest_parent[lookup.root] = -1;
  for (const ir::Table::Branch& branch : lookup.branches) {
    for (const Node child : {branch.low, branch.high}) {
      if (is_leaf(child)) continue;
      highest_parent[child] = std::min<std::int64_t>(highest_parent[child], branch.read);
    }
  }
  // `entered[r][d]` counts the branches on read `r` that are rows of a link that starts at `r - d`.
  std::vector<std::array<std::uint64_t, kWidestKey>> entered(reads);
  for (std::size_t node = 0; node < lookup.branches.size(); ++node) {
    const std::int64_t read = lookup.branches[node].read;
    for (std::int64_t d = 0; d < std::int64_t{kWidestKey} && highest_parent[node] < read - d; ++d) {
      ++entered[read][d];
    }
  }

  const std::uint64_t link_cost = 128 + lookup.branches.size() / 4;
  std::vector<std::uint64_t> cost(reads + 1, UINT64_MAX);
  std::vector<std::uint32_t> end(reads + 1);
  cost[reads] = 0;
  for (std::size_t start = reads; start-- > 0;) {
    std::uint64_t rows = 0;
    for (std::size_t width = 1; width <= std::min(kWidestKey, reads - start); ++width) {
      rows += entered[start + width - 1][width - 1];
      const std::uint64_t total = (rows << width) + link_cost + cost[start + width];
      if (total >= cost[start]) continue;
      cost[start] = total;
      end[start] = static_cast<std::uint32_t>(start + width);
    }
  }
  std::vector<std::uint32_t> ends{end[0]};
  while (ends.back() < reads) ends.push_back(end[ends.back()]);
  return ends;
}

/// A link whose rows and entries are still nodes of the diagram.
struct NodeLink {
  std::vector<std::uint32_t> reads;
  std::vector<Node> rows;
  std::vector<Node> entries;
  bool skipped = false;  ///< Whether some node that arrives here has no row.
};

/// Takes from `frontier` the nodes that get a row, and adds those that the rows lead to.
void fill_link(NodeLink& link, const ir::Table& lookup, std::uint32_t start,
               std::vector<Node>& frontier, const Context& context) {
  const std::size_t width = link.reads.size();
  const auto inside = [&](Node node) {
    return !is_leaf(node) && lookup.branches[node].read < start + width;
  };
  // Rows for nodes that only pass through spare a conditional jump, which is worth a little room.
  const auto active = static_cast<std::size_t>(std::ranges::count_if(frontier, inside));
  link.skipped = (frontier.size() - active) << width > 256 + (active << width) / 2;
  const auto has_row = [&](Node node) { return !link.skipped || inside(node); };
  std::ranges::copy_if(frontier, std::back_inserter(link.rows), has_row);
  std::erase_if(frontier, has_row);

  std::array<unsigned, kWidestKey> key_bit{};
  for (unsigned bit = 0; bit < width; ++bit) key_bit[link.reads[bit] - start] = bit;
  HashMap<std::uint32_t, bool> arrived;
  for (const Node node : frontier) arrived.emplace(node, true);
  context.reserve((link.rows.size() << width) * 2 * sizeof(Node));
  link.entries.reserve(link.rows.size() << width);
  for (const Node row : link.rows) {
    for (std::uint32_t key = 0; key < 1U << width; ++key) {
      if (link.entries.size() % 65536 == 0) context.check();
      Node node = row;
      while (inside(node)) {
        const ir::Table::Branch& branch = lookup.branches[node];
        node = ((key >> key_bit[branch.read - start]) & 1U) != 0 ? branch.high : branch.low;
      }
      link.entries.push_back(node);
      if (arrived.emplace(node, true).second) frontier.push_back(node);
    }
  }
}

/// Numbers the nodes from the last link up, so that a row's number exceeds all that skip its link.
std::vector<TableLink> numbered(std::vector<NodeLink> links, const std::vector<Node>& leaves) {
  HashMap<std::uint32_t, std::uint32_t> number;
  std::uint32_t ceiling = 0;
  for (const Node node : leaves) {
    number[node] = leaf_value(node);
    ceiling = std::max(ceiling, leaf_value(node) + 1);
  }
  std::vector<TableLink> chain(links.size());
  for (std::size_t i = links.size(); i-- > 0;) {
    const NodeLink link = std::move(links[i]);
    chain[i] = {.reads = link.reads, .first = link.skipped ? ceiling : 0};
    chain[i].entries.reserve(link.entries.size());
    for (const Node node : link.entries) chain[i].entries.push_back(number.at(node));
    ceiling = chain[i].first;
    for (const Node row : link.rows) number[row] = ceiling++;
  }
  return chain;
}

}  // namespace

std::vector<TableLink> table_chain(const ir::Table& lookup, std::span<const std::uint64_t> place,
                                   const Context& context) {
  if (is_leaf(lookup.root)) return {{.entries = {leaf_value(lookup.root)}}};
  std::vector<NodeLink> links;
  std::vector<Node> frontier{lookup.root};
  std::uint32_t start = 0;
  for (const std::uint32_t end : link_ends(lookup, place.size())) {
    NodeLink& link = links.emplace_back();
    link.reads.resize(end - start);
    std::iota(link.reads.begin(), link.reads.end(), start);
    std::ranges::sort(link.reads, {},
                      [&](std::uint32_t read) { return std::pair(place[read], read); });
    fill_link(link, lookup, start, frontier, context);
    start = end;
  }
  return numbered(std::move(links), frontier);
}

}  // namespace shieldsynth
