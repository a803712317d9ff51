#include "choice_tables.hpp"
#include "steering.hpp"

namespace shieldsynth {
namespace {

/// Whether the position is in a recovery, given that the step into it was not simply passed.
ir::Id still_recovering(const MonitorRegister& monitor, const TrueState& state,
                        const Strategy& strategy, const Footprint& footprint) {
  const auto make = [&](std::size_t /*block*/, Diagrams& store) -> MonitorRegister::RowMaker {
    return [&](MonitorId row) {
      return state.table(store, kSecondField, [&](StateId q) {
        if (test_bit(footprint.recovering[row], q)) return kTrue;
        return test_bit(footprint.following[row], q) && strategy.ends_recovery(row, q) ? kFalse
                                                                                       : kDontCare;
      });
    };
  };
  return monitor.add(
      {"unsettled", "from the monitor and the true state: whether a recovery goes on"},
      monitor.tabulate(make), 1, {monitor.present(), state.field(kSecondField)});
}

}  // namespace

Steered steer_by_monitor(CircuitBuilder& builder, TrueState& state, MonitorCodes codes,
                         std::size_t positions_per_block, const Game& game,
                         const Strategy& strategy, const Footprint& footprint, Menus& menus) {
  const MonitorRegister monitor(builder, state, game, std::move(codes), positions_per_block);
  ChoiceTables tables(game, state, menus);
  std::vector<ir::TableOfDiagram> best_edges = tables.best_edges(monitor, strategy, footprint);

  // `Strategy::mode_of_step`, in gates.
  ir::Builder& words = builder.words();
  Steered steered{.misstep = monitor.misstep()};
  ir::Id steers = monitor.misstep();
  std::optional<ir::Id> fail_safe;
  std::uint32_t every_edge = 0;
  if (count_bits(footprint.recovering) > 0) {
    const ir::Id steered_last =
        builder.add_register({.name = "steered", .holds = "the last step was in a recovery"}, 1);
    const ir::Id in_recovery =
        words.named(words.both(steered_last, still_recovering(monitor, state, strategy, footprint)),
                    "in_recovery");
    steers = words.either(in_recovery, monitor.misstep());
    words.set_next(steered_last, steers);
    if (strategy.kind == Kind::k_stabilizing) {
      const ir::Id gave_up =
          builder.add_register({.name = "gave_up", .holds = "fail-safe mode"}, 1);
      fail_safe = words.named(words.either(gave_up, words.both(in_recovery, monitor.misstep())),
                              "fail_safe");
      words.set_next(gave_up, *fail_safe);
      steered.monitor_off = gave_up;
      steers = words.either(*fail_safe, steers);
      every_edge = tables.add_every_edge();
    }
  }
  steered.recovering = words.named(steers, "steers");

  const unsigned width = tables.pick_width();
  ir::Id pick = monitor.add(
      {"best_edges",
       "from the monitor's next state, the true state and the design's step: the edges of the true "
       "state that recover soonest"},
      std::move(best_edges), width, {monitor.next(), state.field(kSecondField)});
  if (fail_safe) {
    pick = words.select(*fail_safe, words.constant(every_edge, words.width(pick)), pick);
  }
  const Outputs nearest = builder.correct(
      {"nearest",
       "from the true state, the edges picked and the design's step: the nearest output on them"},
      tables.nearest(), {state.field(kFirstField), {kSecondField, pick, width}});
  steered.corrected = builder.select("chosen", steers, nearest, builder.design());
  return steered;
}

}  // namespace shieldsynth
