#include "choice_tables.hpp"

#include <algorithm>
#include <memory>

namespace shieldsynth {
namespace {

/// While no move has more edges than this, a pick is coded as itself: a bit for each edge.
/// Without this, 26 of 72 published cases have 2 to 30% more gates.
constexpr std::size_t kNarrowPick = 6;

/// The picks of one block of rows, numbered as that block meets them.
struct BlockPicks {
  KeyInterner picks;
  std::vector<std::vector<std::uint64_t>> used_by_move;  ///< A row of bits each.
};

/// Makes the rows of one block of the table of best edges.
class BestEdgeRows {
 public:
  BestEdgeRows(const Game& game, const Strategy& strategy, const Footprint& footprint,
               const TrueState& state, Menus& menus, Diagrams& store, BlockPicks& found)
      : game_(game),
        strategy_(strategy),
        footprint_(footprint),
        state_(state),
        menus_(menus),
        store_(store),
        found_(found),
        rename_(store),
        pick_of_move_(game.moves.edges.size(), kDontCare),
        asked_(words_for(game.columns())) {
    found.used_by_move.resize(game.moves.edges.size());
    DiagramCopier copy(game.alphabet.diagrams(), store, std::identity());
    for (const Node moves : game.moves.by_letter) by_letter_.push_back(copy(moves));
  }

  Node row(MonitorId monitor) {
    std::ranges::fill(asked_, 0);
    find_picks(monitor, game_.plausible, footprint_.plausible_asked);
    find_picks(monitor, game_.missteps, footprint_.missteps_asked);
    const Node table = state_.table(store_, kSecondField, [&](StateId q) {
      if (!test_bit(asked_, q)) return kDontCare;
      return is_leaf(by_letter_[q]) ? picks_of(q)[0] : rename_(by_letter_[q], picks_of(q));
    });
    for_each_bit(asked_, [&](std::uint32_t q) { std::ranges::fill(picks_of(q), kDontCare); });
    return table;
  }

 private:
  std::span<Node> picks_of(std::size_t state) {
    const std::vector<std::uint32_t>& first = game_.moves.first;
    return std::span(pick_of_move_).subspan(first[state], first[state + 1] - first[state]);
  }

  void find_picks(MonitorId monitor, const DesignSteps& steps, const BitMatrix& asked) {
    for (const ChoiceId id : steps.into[monitor]) {
      const auto move_of = game_.classes[steps.choices[id].inputs];
      for_each_bit(asked[id], [&](std::uint32_t q) {
        const MoveId move = move_of[q];
        if (pick_of_move_[move] != kDontCare) return;
        const std::uint32_t number =
            found_.picks.intern(menus_.best_edges(game_, strategy_, monitor, move));
        pick_of_move_[move] = leaf(number);
        std::vector<std::uint64_t>& used = found_.used_by_move[move];
        if (number / 64 >= used.size()) used.resize(number / 64 + 1);
        set_bit(used, number);
        set_bit(asked_, q);
      });
    }
  }

  const Game& game_;
  const Strategy& strategy_;
  const Footprint& footprint_;
  const TrueState& state_;
  Menus& menus_;
  Diagrams& store_;
  BlockPicks& found_;
  LeafRenamer rename_;
  std::vector<Node> by_letter_;
  std::vector<Node> pick_of_move_;  ///< In the row at hand.
  std::vector<std::uint64_t> asked_;
};

}  // namespace

ChoiceTables::ChoiceTables(const Game& game, const TrueState& state, Menus& menus)
    : game_(game), state_(state), menus_(menus), codes_of_move_(game.moves.edges.size()) {
  for (std::size_t move = 0; move < game.moves.edges.size(); ++move) {
    widest_ = std::max(widest_, game.moves.edges[move].size());
  }
}

bool ChoiceTables::narrow() const { return widest_ <= kNarrowPick; }

std::uint32_t ChoiceTables::code_of(Pick pick) {
  return narrow() ? static_cast<std::uint32_t>(pick) : picks_.intern(pick);
}

unsigned ChoiceTables::pick_width() const {
  return narrow() ? static_cast<unsigned>(widest_) : bits_for(picks_.size());
}

std::vector<ir::TableOfDiagram> ChoiceTables::best_edges(const MonitorRegister& monitor,
                                                         const Strategy& strategy,
                                                         const Footprint& footprint) {
  std::vector<BlockPicks> found(monitor.blocks());
  std::vector<ir::TableOfDiagram> blocks =
      monitor.tabulate([&](std::size_t block, Diagrams& store) {
        const auto rows = std::make_shared<BestEdgeRows>(game_, strategy, footprint, state_, menus_,
                                                         store, found[block]);
        return [rows](MonitorId row) { return rows->row(row); };
      });
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    std::vector<std::uint32_t> codes;
    for (std::size_t number = 0; number < found[block].picks.size(); ++number) {
      codes.push_back(code_of(Pick{found[block].picks[number]}));
    }
    const auto recode = [&](Node& node) {
      if (is_leaf(node) && node != kDontCare) node = leaf(codes[leaf_value(node)]);
    };
    recode(blocks[block].table.root);
    for (ir::Table::Branch& branch : blocks[block].table.branches) {
      recode(branch.low);
      recode(branch.high);
    }
    for (std::size_t move = 0; move < codes_of_move_.size(); ++move) {
      for_each_bit(found[block].used_by_move[move],
                   [&](std::uint32_t number) { codes_of_move_[move].push_back(codes[number]); });
    }
  }
  return blocks;
}

std::uint32_t ChoiceTables::add_every_edge() {
  const std::uint32_t code = code_of(narrow() ? Pick{(1U << widest_) - 1} : kEveryEdge);
  for (auto& codes : codes_of_move_) codes.push_back(code);
  return code;
}

Node ChoiceTables::nearest_in(StateId state, std::size_t group, Diagrams::Operation overlay) {
  Diagrams& diagrams = game_.alphabet.diagrams();
  std::vector<TableEntry> entries;
  Node all_moves = kDontCare;
  for (std::uint32_t move = game_.moves.first[state]; move < game_.moves.first[state + 1]; ++move) {
    entries.clear();
    for (const std::uint32_t code : codes_of_move_[move]) {
      const Pick pick{narrow() ? code : picks_[code]};
      entries.push_back({code, menus_.correction(game_, state, MoveId{move}, pick)[group]});
    }
    // Moves have their letters to themselves, so their tables never both care.
    all_moves =
        diagrams.apply(overlay, all_moves, table_of(diagrams, kSecondField, pick_width(), entries),
                       [](Node x, Node y) -> std::optional<Node> {
                         if (x == kDontCare) return y;
                         return y == kDontCare ? std::optional(x) : std::nullopt;
                       });
  }
  return all_moves;
}

Correction ChoiceTables::nearest() {
  for (auto& codes : codes_of_move_) sort_unique(codes);
  const Diagrams::Operation overlay = game_.alphabet.diagrams().new_operation();
  Correction tables;
  for (std::size_t group = 0; group < menus_.nearest().groups().size(); ++group) {
    tables.push_back(
        state_.table(kFirstField, [&](StateId q) { return nearest_in(q, group, overlay); }));
  }
  return tables;
}

}  // namespace shieldsynth
