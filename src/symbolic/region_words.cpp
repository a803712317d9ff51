#include "region_words.hpp"

#include <algorithm>
#include <optional>

#include "zones.hpp"

namespace shieldsynth::symbolic {
namespace {

constexpr std::size_t kMostInvariantZones = 256;
/// Zones are taken for tests while they have no more atoms than this, or than a table has branches.
constexpr std::size_t kFewAtoms = 16;
constexpr const char* kWinning = "whether the rules can be kept from here on";

class RegionWriter {
 public:
  RegionWriter(ir::Builder& builder, Arena& arena, Backward& backward)
      : builder_(builder), arena_(arena), layout_(arena.layout), backward_(backward) {}

  WinningRegion write() {
    region_.has_losing_states = !winning().is_true();
    if (!backward_.serving().empty()) write_serving();
    if (backward_.is_everywhere()) {
      write_whole_region();
    } else if (!winning().is_true()) {
      arena_.session.stop_sifting();
      std::optional<Bdd> traps = find_traps();
      if (traps && !traps->is_false() && backward_.cut_to_invariant(kSideEffort / 4))
        traps = find_traps();
      avoided_ = winning() & in_range();
      if (!traps) write_table(winning());
      if (traps && !traps->is_false()) write_tests(*traps);
      write_invariant();
    }
    ir::Numbers numbers(builder_);
    for (const Layout::Register& held : layout_.registers) {
      if (!held.is_counter()) continue;
      const ir::Id bound =
          numbers.at_most(numbers.spelled(held.word, false), numbers.constant(held.top));
      if (!builder_.is(bound, 1)) region_.invariant.push_back(bound);
    }
    return std::move(region_);
  }

 private:
  [[nodiscard]] const Bdd& winning() const { return backward_.winning(); }

  [[nodiscard]] Bdd in_range() const { return Arena::in_range(layout_.registers_in(winning())); }

  /// The steps that break no rule, and yet lead from a winning state to a losing one.
  /// None if they are as irregular as the legs of a large map, where only a table will do anyway.
  std::optional<Bdd> find_traps() {
    constexpr std::size_t kBranchesOfAMap = 1000;
    std::optional<Bdd> traps;
    const auto find = [&] {
      const Bdd steps = arena_.sound(winning() - arena_.steps_into(winning()));
      traps = steps.is_false() ? steps : steps & in_range();
    };
    const auto is_large = [](const auto& table) {
      return table->branches.size() > kBranchesOfAMap;
    };
    if (std::ranges::any_of(builder_.module().tables, is_large)) {
      arena_.session.within(kSideEffort, find);
    } else {
      find();
    }
    return traps;
  }

  void write_whole_region() {
    arena_.session.stop_sifting();
    const Bdd test = simplified(winning(), in_range());
    if (!test.is_true()) region_.tests = {table_of(builder_, layout_, test, kWinning)};
  }

  /// A restart can find a state that loses, with an input that has an answer. Any answer serves
  /// there.
  void write_serving() {
    arena_.session.stop_sifting();
    Bdd care = backward_.is_everywhere() ? Bdd(true) : winning();
    const Bdd lost = care - winning();
    arena_.session.within(kSideEffort,
                          [&] { care = arena_.sound(care & arena_.steps_into(winning())); });
    for (const Bdd& serving : backward_.serving()) {
      region_.serving.push_back(table_of(builder_, layout_, simplified(serving | lost, care),
                                         "whether the step serves a goal"));
    }
  }

  void write_tests(Bdd traps) {
    Bdd test = winning();
    arena_.session.within(kSideEffort / 4, [&] {
      if (const Forward* forward = backward_.forward()) {
        test = simplified(test, winning() | forward->image(winning()));
      }
      test = simplified(test, in_range());
    });
    std::vector<Zone> zones;
    arena_.session.within(kSideEffort / 4, [&] {
      const std::size_t most_atoms = std::max(kFewAtoms, test.size());
      for (std::size_t atoms = 0; !traps.is_false();) {
        const bdd::Point state = layout_.successor(traps.witness());
        zones.push_back(zone_around(layout_, state, avoided_, backward_.groups()));
        atoms += zones.back().atoms.size();
        if (atoms > most_atoms) break;
        traps -= arena_.steps_into(zones.back().states);
      }
    });
    if (!traps.is_false()) return write_table(test);
    for (const Zone& zone : zones) {
      region_.tests.push_back(word_against(builder_, layout_, zone.atoms));
      stated_ -= zone.states;
    }
    region_.invariant = region_.tests;
  }

  void write_table(const Bdd& test) {
    region_.tests = {table_of(builder_, layout_, test, kWinning)};
    region_.invariant = region_.tests;
    stated_ = test;
  }

  void write_invariant() {
    stated_ &= in_range();
    std::vector<Zone> zones;
    Bdd rest = stated_ - winning();
    arena_.session.within(kSideEffort / 4, [&] {
      while (!rest.is_false() && zones.size() < kMostInvariantZones) {
        zones.push_back(zone_around(layout_, rest.witness(), avoided_, backward_.groups()));
        rest -= zones.back().states;
      }
    });
    for (const Zone& zone : zones) {
      region_.invariant.push_back(word_against(builder_, layout_, zone.atoms));
    }
    if (rest.is_false()) return;
    region_.invariant.push_back(table_of(builder_, layout_, simplified(winning(), winning() | rest),
                                         "whether a shield may be here"));
  }

  ir::Builder& builder_;
  Arena& arena_;
  const Layout& layout_;
  Backward& backward_;
  WinningRegion region_;
  Bdd avoided_;       ///< The winning states, but for some with a counter past its top.
  Bdd stated_{true};  ///< What the invariant says so far.
};

}  // namespace

ir::Id table_of(ir::Builder& builder, const Layout& layout, const Bdd& f, const char* about) {
  return bdd::add_table(builder, f, about, [&](bdd::Variable variable) {
    const bdd::WordBit& bit = layout.variables[variable].bit;
    return builder.bit(bit.word, bit.bit);
  });
}

WinningRegion words_of_region(ir::Builder& builder, Arena& arena, Backward& backward) {
  return RegionWriter(builder, arena, backward).write();
}

}  // namespace shieldsynth::symbolic
