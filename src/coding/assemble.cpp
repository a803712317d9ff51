#include "assemble.hpp"

#include "steering.hpp"
#include "twin_places.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kPositionsPerBlock = 70'000;

using Steer = std::function<Steered(CircuitBuilder&, TrueState&)>;

StateLayout layout_of(const Alphabet& alphabet, const Automaton& minimal,
                      const std::vector<const CompiledRule*>& rules) {
  auto each = register_for_each(alphabet, minimal, rules);
  return each ? std::move(*each) : single_register(alphabet, minimal);
}

/// A memory is worth a try in a tiny shield, and where no recovery outlasts its misstep, as the
/// monitor then tends to vanish.
bool suits_memory(const SolvedGame& solved) {
  constexpr std::size_t kTiny = 64;
  constexpr std::size_t kMostPerState = 8;
  const std::size_t following = count_bits(solved.footprint.following);
  const std::size_t recovering = count_bits(solved.footprint.recovering);
  return following + recovering <= kTiny ||
         (recovering == 0 && following <= kMostPerState * solved.game.columns());
}

/// Fields pay while the monitor mostly mirrors the true state. Among many sets they are only wider.
MonitorCoding coding_for(const Game& game, const StateLayout& layout) {
  const bool mirrors = game.rows() <= 3 * game.columns();
  return mirrors && layout.components.size() > 1 ? MonitorCoding::by_rule : MonitorCoding::whole;
}

/// Looks up `change(leaf)` of the true state's shape at the design's letter.
template <class Change>
WordId ask_shape(CircuitBuilder& builder, TrueState& state, const Automaton& automaton,
                 Change change) {
  const Diagrams::Operation operation = builder.diagrams().new_operation();
  const Node table = state.table(kFirstField, [&](StateId q) {
    return builder.diagrams().map_leaves(operation, automaton.shape(q), change);
  });
  return builder.lookup(Section::status, table, 1, {state.field(kFirstField)});
}

Node is_allowed(Node x) {
  if (x == kIllegal) return kDontCare;
  return is_edge(x) ? kTrue : kFalse;
}

Circuit circuit_of(const ExplicitShield& shield, const Board& board, const StateLayout& layout,
                   const Steer& steer, const FallbackPlay* fallback, Menus& menus,
                   const ExplicitOptions& options) {
  const Alphabet& alphabet = *shield.specification.alphabet;
  CircuitBuilder builder(alphabet, menus.nearest());
  TrueState state(builder, layout, Section::true_state);
  Steered steered = steer(builder, state);
  TwinPlaces twins(builder, alphabet, board.automaton, menus, Section::choice);
  steered.corrected = twins.stay(steered.corrected, shield.kind == Kind::permissive);
  twins.follow(steered.corrected);
  WordId allowed = ask_shape(builder, state, board.automaton, is_allowed);
  state.follow(steered.corrected);

  std::optional<WordId> broken;
  std::optional<WordId> own_broken;
  std::optional<WordId> elsewhere;
  if (fallback != nullptr) {
    const WordId was_broken =
        builder.add_register(Section::fallback, "an assumption was broken", 1);
    broken = builder.either(Section::fallback, was_broken,
                            ask_shape(builder, state, board.automaton,
                                      [](Node x) { return x == kIllegal ? kTrue : kFalse; }));
    builder.set_next(was_broken, *broken);
    if (!shield.specification.assumptions.empty()) own_broken = broken;
    if (options.others_assume) {
      broken = builder.either(Section::fallback, *broken, elsewhere.emplace(builder.add_word(1)));
    }
    const StateLayout own_layout = split_layout(
        alphabet, layout_of(alphabet, fallback->minimal, fallback->rules), fallback->board);
    TrueState own(builder, own_layout, Section::fallback);
    const Steered safe =
        steer_permissively(builder, own, fallback->board, menus, Section::fallback);
    TwinPlaces own_twins(builder, alphabet, fallback->board.automaton, menus, Section::fallback);
    steered.corrected = builder.select(Section::fallback, *broken,
                                       own_twins.stay(safe.corrected, true), steered.corrected);
    own_twins.follow(steered.corrected);
    allowed =
        builder.select(Section::status, *broken,
                       ask_shape(builder, own, fallback->board.automaton, is_allowed), allowed);
    own.follow(steered.corrected);
  }

  const WordId deviating = builder.differs_from_design(steered.corrected);
  // Wherever the shield acts as a permissive one, its flags say no more than `deviating`.
  const auto flag = [&](std::optional<WordId> own, std::optional<WordId> monitor_off) {
    WordId word = own.value_or(deviating);
    for (const auto& permissive : {monitor_off, broken}) {
      if (own && permissive) word = builder.select(Section::status, *permissive, deviating, word);
    }
    return word;
  };
  const WordId recovering = flag(steered.recovering, std::nullopt);
  const WordId misstep = flag(steered.misstep, steered.monitor_off);

  Circuit circuit = std::move(builder).finish(steered.corrected);
  circuit.allowed = allowed;
  circuit.broken_elsewhere = elsewhere;
  circuit.assumption_broken = own_broken;
  if (options.status_flags) {
    circuit.deviating = deviating;
    circuit.recovering = recovering;
    circuit.misstep = misstep;
  }
  return circuit;
}

}  // namespace

std::vector<Circuit> assemble(const ExplicitShield& shield, const SplitBoard& board,
                              const SolvedGame* solved, const FallbackPlay* fallback, Menus& menus,
                              const ExplicitOptions& options) {
  const RuleAutomata& specification = shield.specification;
  std::vector<const CompiledRule*> rules = all_rules(specification);
  for (const CompiledRule& assumption : specification.assumptions) rules.push_back(&assumption);
  const StateLayout unsplit = layout_of(*specification.alphabet, shield.minimal, rules);
  const StateLayout layout = split_layout(*specification.alphabet, unsplit, board);
  std::vector<Circuit> circuits;
  const auto add = [&](const Steer& steer) {
    circuits.push_back(circuit_of(shield, board, layout, steer, fallback, menus, options));
  };
  if (solved == nullptr) {
    add([&](CircuitBuilder& builder, TrueState& state) {
      return steer_permissively(builder, state, board, menus, Section::choice);
    });
    return circuits;
  }
  const Game& game = solved->game;
  if (!options.as_if_large && suits_memory(*solved)) {
    const Memory memory = memory_of(game, solved->strategy, menus, options.status_flags);
    add([&](CircuitBuilder& builder, TrueState& state) {
      return steer_by_memory(builder, state, memory);
    });
    if (memory.width == 0) return circuits;
  }
  add([&](CircuitBuilder& builder, TrueState& state) {
    return steer_by_monitor(
        builder, state, monitor_codes(unsplit, game, solved->footprint, coding_for(game, unsplit)),
        options.as_if_large ? 4 : kPositionsPerBlock, game, solved->strategy, solved->footprint,
        menus);
  });
  return circuits;
}

}  // namespace shieldsynth
