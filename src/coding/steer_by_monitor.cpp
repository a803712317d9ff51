#include "choice_tables.hpp"
#include "steering.hpp"

namespace shieldsynth {
namespace {

/// Whether the position is in a recovery, given that the step into it was not simply passed.
WordId still_recovering(const MonitorRegister& monitor, const TrueState& state,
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
  return monitor.add(Section::choice,
                     monitor.tabulate({monitor.present(), state.field(kSecondField)}, make), 1,
                     monitor.present());
}

}  // namespace

Steered steer_by_monitor(CircuitBuilder& builder, TrueState& state, MonitorCodes codes,
                         std::size_t positions_per_block, const Game& game,
                         const Strategy& strategy, const Footprint& footprint, Menus& menus) {
  const MonitorRegister monitor(builder, state, game, std::move(codes), positions_per_block);
  ChoiceTables tables(game, state, menus);
  std::vector<Lookup> best_edges = tables.best_edges(monitor, strategy, footprint);

  Steered steered{.recovering = monitor.misstep(), .misstep = monitor.misstep()};
  std::optional<WordId> fail_safe;
  std::uint32_t every_edge = 0;
  if (count_bits(footprint.recovering) > 0) {
    const WordId steered_last =
        builder.add_register(Section::choice, "the last step was in a recovery", 1);
    const WordId in_recovery = builder.both(Section::choice, steered_last,
                                            still_recovering(monitor, state, strategy, footprint));
    steered.recovering = builder.either(Section::choice, in_recovery, monitor.misstep());
    builder.set_next(steered_last, *steered.recovering);
    if (strategy.kind == Kind::k_stabilizing) {
      steered.monitor_off = builder.add_register(Section::choice, "fail-safe mode", 1);
      fail_safe = builder.either(Section::choice, *steered.monitor_off,
                                 builder.both(Section::choice, in_recovery, monitor.misstep()));
      builder.set_next(*steered.monitor_off, *fail_safe);
      steered.recovering = builder.either(Section::choice, *fail_safe, *steered.recovering);
      every_edge = tables.add_every_edge();
    }
  }

  const unsigned width = tables.pick_width();
  WordId pick = monitor.add(Section::choice, std::move(best_edges), width, monitor.next());
  if (fail_safe) {
    pick = builder.select(Section::choice, *fail_safe,
                          builder.lookup(Section::choice, leaf(every_edge), width, {}), pick);
  }
  const Outputs nearest = builder.correct(
      Section::choice, tables.nearest(),
      {state.field(kFirstField), {kSecondField, CircuitBuilder::bits_of(pick, width)}});
  steered.corrected =
      builder.select(Section::choice, *steered.recovering, nearest, builder.design());
  return steered;
}

}  // namespace shieldsynth
