#include "assemble.hpp"

#include <functional>
#include <utility>

#include "shieldsynth/automata/guard.hpp"
#include "steering.hpp"
#include "twin_places.hpp"

namespace shieldsynth {
namespace {

/// Blocks let threads share a large table. They cost 1% of the gates on `map15:1+5a+6`.
constexpr std::size_t kPositionsPerBlock = 70'000;

using Steer = std::function<Steered(CircuitBuilder&, TrueState&)>;

/// A memory is worth a try in a tiny shield, and where no recovery outlasts its misstep, as the
/// monitor then tends to vanish. Without it, 33 of 72 published cases change, to 1.25 times the
/// gates on average and 2.9 times at worst.
bool suits_memory(const SolvedGame& solved) {
  constexpr std::size_t kTiny = 64;
  constexpr std::size_t kMostPerState = 8;
  const std::size_t following = count_bits(solved.footprint.following);
  const std::size_t recovering = count_bits(solved.footprint.recovering);
  return following + recovering <= kTiny ||
         (recovering == 0 && following <= kMostPerState * solved.game.columns());
}

/// Fields pay while the monitor mostly mirrors the true state. Without them, 19 of 72 published
/// cases have 1.7 times the gates. Among many sets they are only wider: 12% on `map15:1+5a+6`.
MonitorCoding coding_for(const Game& game, const StateLayout& layout) {
  const bool mirrors = game.rows() <= 3 * game.columns();
  return mirrors && layout.components.size() > 1 ? MonitorCoding::by_rule : MonitorCoding::whole;
}

/// Looks up `change(leaf)` of the true state's shape at the design's letter.
template <class Change>
ir::Id ask_shape(CircuitBuilder& builder, const Label& label, TrueState& state,
                 const Automaton& automaton, Change change) {
  const Diagrams::Operation operation = builder.diagrams().new_operation();
  const Node table = state.table(kFirstField, [&](StateId q) {
    return builder.diagrams().map_leaves(operation, automaton.shape(q), change);
  });
  return builder.lookup(label, table, 1, {state.field(kFirstField)});
}

Node is_allowed(Node x) {
  if (x == kIllegal) return kDontCare;
  return is_edge(x) ? kTrue : kFalse;
}

/// Whether an output has one code on every edge.
bool is_always(const Alphabet& alphabet, const Automaton& automaton, std::size_t signal,
               Code code) {
  Diagrams& diagrams = alphabet.diagrams();
  const Node is_code = alphabet.has_code(signal, code);
  const Diagrams::Operation operation = diagrams.new_operation();
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    const Node others = diagrams.apply(operation, is_code, automaton.shape(state),
                                       [](Node f, Node x) -> std::optional<Node> {
                                         if (f == kTrue || (is_leaf(x) && !is_edge(x)))
                                           return kFalse;
                                         if (is_leaf(f) && is_leaf(x)) return kTrue;
                                         return std::nullopt;
                                       });
    if (others != kFalse) return false;
  }
  return true;
}

/// The letter that is sent, with a constant for each output that `widest` leaves one value.
std::vector<ir::Id> letter_sent(CircuitBuilder& builder, const Alphabet& alphabet,
                                const Outputs& corrected, const Automaton& widest) {
  std::vector<ir::Id> sent = builder.letter(corrected);
  const Letter some =
      alphabet.witness(allowed_letters(alphabet.diagrams(), widest.shape(kInitialState)));
  for (std::size_t signal = alphabet.input_count(); signal < sent.size(); ++signal) {
    if (is_always(alphabet, widest, signal, some[signal])) {
      sent[signal] = builder.words().constant(some[signal], builder.words().width(sent[signal]));
    }
  }
  return sent;
}

/// What a part does on one board: its outputs, and whether the design's are not wrong.
struct Play {
  Steered steered;
  ir::Id allowed;
};

Play play_on(CircuitBuilder& builder, TrueState& state, TwinPlaces& twins, const Board& board,
             Steered steered, bool any_edge) {
  steered.corrected = twins.stay(steered.corrected, any_edge);
  const Label label{"allowed",
                    "from the true state and the design's step: whether it is not wrong"};
  return {std::move(steered), ask_shape(builder, label, state, board.automaton, is_allowed)};
}

/// High from the step that breaks one of the part's assumptions.
ir::Id watch_assumptions(CircuitBuilder& builder, TrueState& state, const Board& board) {
  const ir::Id earlier = builder.add_register(
      {.name = "was_broken", .holds = "an assumption was broken in an earlier step"}, 1);
  const ir::Id illegal = ask_shape(
      builder, {"illegal", "from the true state and the input: whether that breaks an assumption"},
      state, board.automaton, [](Node x) { return x == kIllegal ? kTrue : kFalse; });
  const ir::Id broken = builder.words().either(earlier, illegal);
  builder.words().set_next(earlier, broken);
  return broken;
}

/// From when `broken` is high, the permissive shield of the fallback rules takes over.
void fall_back(CircuitBuilder& builder, const Alphabet& alphabet, const FallbackPlay& fallback,
               Menus& menus, ir::Id broken, Play& play) {
  builder.set_prefix("fallback_");
  const StateLayout layout = split_layout(
      alphabet, layout_of(alphabet, fallback.minimal, fallback.rules, {}), fallback.board);
  TrueState state(builder, layout);
  TwinPlaces twins(builder, alphabet, fallback.board.automaton, menus);
  const Play safe = play_on(builder, state, twins, fallback.board,
                            steer_permissively(builder, state, fallback.board, menus), true);
  play.steered.corrected =
      builder.select("chosen", broken, safe.steered.corrected, play.steered.corrected);
  play.allowed = builder.words().select(broken, safe.allowed, play.allowed);
  twins.follow(play.steered.corrected);
  state.follow(play.steered.corrected);
}

/// Wherever the shield acts as a permissive one, its flags say no more than `deviating`.
void add_status(CircuitBuilder& builder, const Steered& steered, std::optional<ir::Id> broken,
                ShieldCircuit& circuit) {
  ir::Builder& words = builder.words();
  const std::vector<ir::Id> design = builder.letter(builder.design());
  std::vector<ir::Id> changes;
  for (std::size_t signal = circuit.input_count; signal < design.size(); ++signal) {
    changes.push_back(words.invert(words.equal(circuit.corrected[signal], design[signal])));
  }
  const ir::Id deviating = words.any(changes);
  const auto flag = [&](std::optional<ir::Id> own, std::optional<ir::Id> monitor_off) {
    ir::Id word = own.value_or(deviating);
    for (const auto& permissive : {monitor_off, broken}) {
      if (permissive) word = words.select(*permissive, deviating, word);
    }
    return word;
  };
  circuit.misstep = flag(steered.misstep, steered.monitor_off);
  circuit.flags.push_back({std::string(kDeviating), Flag::Role::status, deviating});
  circuit.flags.push_back(
      {std::string(kRecovering), Flag::Role::status, flag(steered.recovering, std::nullopt)});
}

ShieldCircuit circuit_of(const ExplicitShield& shield, const Board& board,
                         const StateLayout& layout, const Steer& steer,
                         const FallbackPlay* fallback, Serving* serving, Menus& menus,
                         const ExplicitOptions& options) {
  const Alphabet& alphabet = *shield.specification.alphabet;
  CircuitBuilder builder(alphabet, menus.nearest());
  ir::Builder& words = builder.words();
  TrueState state(builder, layout);
  TwinPlaces twins(builder, alphabet, board.automaton, menus);
  Play play =
      play_on(builder, state, twins, board, steer(builder, state), shield.kind == Kind::permissive);
  if (serving != nullptr)
    play.steered.corrected = serving->serve(builder, state, play.steered.corrected);
  twins.follow(play.steered.corrected);
  state.follow(play.steered.corrected);

  std::optional<ir::Id> own_broken;
  std::optional<ir::Id> broken;
  if (fallback != nullptr) {
    broken = watch_assumptions(builder, state, board);
    if (!shield.specification.assumptions.empty()) own_broken = broken;
    if (options.others_assume) broken = words.either(*broken, words.input("broken_elsewhere", 1));
    fall_back(builder, alphabet, *fallback, menus, words.named(*broken, "falls_back"), play);
  }

  ShieldCircuit circuit{.input_count = alphabet.input_count(), .allowed = play.allowed};
  circuit.corrected = letter_sent(builder, alphabet, play.steered.corrected,
                                  fallback != nullptr ? fallback->minimal : shield.minimal);
  if (serving != nullptr) {
    circuit.goals = serving->follow(words, circuit.corrected, play.allowed,
                                    broken.value_or(words.truth(false)));
  }
  if (options.status_flags) add_status(builder, play.steered, broken, circuit);
  if (own_broken) {
    circuit.flags.push_back({std::string(kAssumptionBroken), Flag::Role::status, *own_broken});
  }
  circuit.module = std::move(words).finish();
  return swept(std::move(circuit));
}

}  // namespace

std::vector<ShieldCircuit> assemble(const ExplicitShield& shield, const SplitBoard& board,
                                    const SolvedGame* solved, const FallbackPlay* fallback,
                                    Serving* serving, Menus& menus,
                                    const ExplicitOptions& options) {
  const RuleAutomata& specification = shield.specification;
  const StateLayout unsplit =
      layout_of(*specification.alphabet, serving != nullptr ? serving->states() : shield.minimal,
                all_rules(specification), specification.assumptions,
                serving != nullptr ? serving->memory() : Automaton());
  const StateLayout layout = split_layout(*specification.alphabet, unsplit, board);
  std::vector<ShieldCircuit> circuits;
  const auto add = [&](const Steer& steer) {
    circuits.push_back(circuit_of(shield, board, layout, steer, fallback, serving, menus, options));
  };
  if (solved == nullptr) {
    add([&](CircuitBuilder& builder, TrueState& state) {
      return steer_permissively(builder, state, board, menus);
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
