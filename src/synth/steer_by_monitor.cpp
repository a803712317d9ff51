#include <algorithm>

#include "monitor_register.hpp"
#include "steering.hpp"

namespace shieldsynth {
namespace {

/// While no move has more edges than this, a pick is coded as itself: a bit for each edge.
constexpr std::size_t kNarrowPick = 6;

/// The two tables of the choice: the best edges, and the nearest output among them.
class ChoiceTables {
 public:
  ChoiceTables(Diagrams& diagrams, const Game& game, const Strategy& strategy, Menus& menus)
      : diagrams_(diagrams),
        game_(game),
        strategy_(strategy),
        menus_(menus),
        pick_of_move_(game.moves.edges.size(), kDontCare),
        codes_of_move_(game.moves.edges.size()),
        asked_(words_for(game.columns())) {
    for (std::size_t move = 0; move < game.moves.edges.size(); ++move) {
      widest_ = std::max(widest_, game.moves.edges[move].size());
    }
  }

  /// From the true state and the input to the code of the best edges, in one monitor state.
  Node best_edges(MonitorId row, const Footprint& footprint, TrueState& state) {
    game_.context().check();
    std::ranges::fill(asked_, 0);
    find_picks(row, game_.plausible, footprint.plausible_asked);
    find_picks(row, game_.missteps, footprint.missteps_asked);
    const Node table = state.table(kSecondField, [&](StateId q) {
      return test_bit(asked_, q) ? picks_by_input(q) : kDontCare;
    });
    for_each_bit(asked_, [&](std::uint32_t q) {
      std::fill(pick_of_move_.begin() + game_.moves.first[q],
                pick_of_move_.begin() + game_.moves.first[q + 1], kDontCare);
    });
    return table;
  }

  /// Lets every move offer all its edges, and returns the code for that.
  std::uint32_t add_every_edge() {
    const std::uint32_t code = code_of(narrow() ? Pick{(1U << widest_) - 1} : kEveryEdge);
    for (auto& codes : codes_of_move_) note(codes, code);
    return code;
  }

  [[nodiscard]] unsigned pick_width() const {
    return narrow() ? static_cast<unsigned>(widest_) : bits_for(picks_.size());
  }

  /// From the true state, the code of some edges and the letter to the nearest output.
  Correction nearest(TrueState& state) {
    const Diagrams::Operation overlay = diagrams_.new_operation();
    std::vector<TableEntry> entries;
    Correction tables;
    for (std::size_t group = 0; group < menus_.nearest().groups().size(); ++group) {
      tables.push_back(state.table(kFirstField, [&](StateId q) {
        Node all_moves = kDontCare;
        for (MoveId move = game_.moves.nth(q, 0); move < game_.moves.first[q + 1];
             move = MoveId{move + 1}) {
          entries.clear();
          for_each_bit(codes_of_move_[move], [&](std::uint32_t code) {
            const Pick pick{narrow() ? code : picks_[code]};
            entries.push_back({code, menus_.correction(game_, q, move, pick)[group]});
          });
          // Moves have their inputs to themselves, so the tables never disagree.
          all_moves = diagrams_.apply(overlay, all_moves,
                                      table_of(diagrams_, kSecondField, pick_width(), entries),
                                      [](Node x, Node y) -> std::optional<Node> {
                                        if (x == kDontCare) return y;
                                        return y == kDontCare ? std::optional(x) : std::nullopt;
                                      });
        }
        return all_moves;
      }));
    }
    return tables;
  }

 private:
  [[nodiscard]] bool narrow() const { return widest_ <= kNarrowPick; }
  std::uint32_t code_of(Pick pick) {
    return narrow() ? static_cast<std::uint32_t>(pick) : picks_.intern(pick);
  }
  static void note(std::vector<std::uint64_t>& codes, std::uint32_t code) {
    if (code / 64 >= codes.size()) codes.resize(code / 64 + 1);
    set_bit(codes, code);
  }

  void find_picks(MonitorId row, const DesignSteps& steps, const BitMatrix& asked) {
    for (const ChoiceId id : steps.into[row]) {
      const auto move_of = game_.classes[steps.choices[id].inputs];
      for_each_bit(asked[id], [&](std::uint32_t q) {
        const MoveId move = move_of[q];
        if (pick_of_move_[move] != kDontCare) return;
        const std::uint32_t code = code_of(menus_.best_edges(game_, strategy_, row, move));
        pick_of_move_[move] = leaf(code);
        note(codes_of_move_[move], code);
        set_bit(asked_, q);
      });
    }
  }

  Node picks_by_input(StateId q) {
    const Node moves = game_.moves.by_input[q];
    const Node* first = &pick_of_move_[game_.moves.first[q]];
    if (is_leaf(moves)) return *first;
    pattern_.assign(1, moves);
    pattern_.insert(pattern_.end(), first,
                    first + (game_.moves.first[q + 1] - game_.moves.first[q]));
    const auto [id, added] = patterns_.insert(pattern_);
    if (added) {
      by_pattern_.push_back(diagrams_.map_leaves(
          moves, [&](Node x) { return is_edge(x) ? first[edge_of(x)] : kDontCare; }));
    }
    return by_pattern_[id];
  }

  Diagrams& diagrams_;
  const Game& game_;
  const Strategy& strategy_;
  Menus& menus_;
  std::size_t widest_ = 0;
  KeyInterner picks_;
  std::vector<Node> pick_of_move_;                         ///< In the monitor state at hand.
  std::vector<std::vector<std::uint64_t>> codes_of_move_;  ///< In any, as a row of bits.
  std::vector<std::uint64_t> asked_;
  ListInterner<Node> patterns_;
  std::vector<Node> by_pattern_;
  std::vector<Node> pattern_;
};

/// Whether a position is in a recovery, given that the step into it was not simply passed.
Node still_recovering(const MonitorRegister& monitor, TrueState& state, const Strategy& strategy,
                      const Footprint& footprint) {
  return monitor.table([&](MonitorId row) {
    return state.table(kSecondField, [&](StateId q) {
      if (test_bit(footprint.recovering[row], q)) return kTrue;
      return test_bit(footprint.following[row], q) && strategy.ends_recovery(row, q) ? kFalse
                                                                                     : kDontCare;
    });
  });
}

}  // namespace

Steered steer_by_monitor(CircuitBuilder& builder, TrueState& state, const StateLayout& layout,
                         const Game& game, const Strategy& strategy, const Footprint& footprint,
                         Menus& menus) {
  const MonitorRegister monitor(builder, state, layout, game, footprint);
  ChoiceTables tables(builder.diagrams(), game, strategy, menus);
  const Node best_edges =
      monitor.table([&](MonitorId row) { return tables.best_edges(row, footprint, state); });

  Steered steered{.recovering = monitor.misstep(), .misstep = monitor.misstep()};
  std::optional<WordId> fail_safe;
  std::uint32_t every_edge = 0;
  if (count_bits(footprint.recovering) > 0) {
    const WordId steered_last =
        builder.add_register(Part::choice, "the last step was in a recovery", 1);
    const WordId unsettled =
        builder.lookup(Part::choice, still_recovering(monitor, state, strategy, footprint), 1,
                       {monitor.present(), state.field(kSecondField)});
    const WordId in_recovery = builder.both(Part::choice, steered_last, unsettled);
    steered.recovering = builder.either(Part::choice, in_recovery, monitor.misstep());
    builder.set_next(steered_last, *steered.recovering);
    if (strategy.kind == Kind::k_stabilizing) {
      steered.monitor_off = builder.add_register(Part::choice, "fail-safe mode", 1);
      fail_safe = builder.either(Part::choice, *steered.monitor_off,
                                 builder.both(Part::choice, in_recovery, monitor.misstep()));
      builder.set_next(*steered.monitor_off, *fail_safe);
      steered.recovering = builder.either(Part::choice, *fail_safe, *steered.recovering);
      every_edge = tables.add_every_edge();
    }
  }

  const unsigned width = tables.pick_width();
  WordId pick =
      builder.lookup(Part::choice, best_edges, width, {monitor.next(), state.field(kSecondField)});
  if (fail_safe) {
    pick = builder.select(Part::choice, *fail_safe,
                          builder.lookup(Part::choice, leaf(every_edge), width, {}), pick);
  }
  const Outputs nearest = builder.correct(
      Part::choice, tables.nearest(state),
      {state.field(kFirstField), {kSecondField, CircuitBuilder::bits_of(pick, width)}});
  steered.corrected = builder.select(Part::choice, *steered.recovering, nearest, builder.design());
  return steered;
}

}  // namespace shieldsynth
