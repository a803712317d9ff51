#include "shieldsynth/solve/game.hpp"

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/base/stage_names.hpp"
#include "spread.hpp"

namespace shieldsynth {
namespace {

/// Turns the monitor's cases into choices. Inputs are split for each monitor state on its own, so
/// states that each watch another input do not multiply into classes. On a narrowed board the
/// design's output matters too, so there each step of the monitor is a case of its own.
class StepBuilder {
 public:
  explicit StepBuilder(Game& game)
      : game_(game),
        diagrams_(game.alphabet.diagrams()),
        restrict_(diagrams_.new_operation()),
        steps_(diagrams_, game.monitor) {}

  void run() {
    for (std::uint32_t row = 0; row < game_.rows(); ++row) {
      if (row % 64 == 0) game_.context().check(row);
      for_each_case(MonitorId{row}, [&](std::uint32_t number, Node inputs) {
        if (is_lost(number)) return add_restart(inputs);
        for (const InputClass input_class : classes_of(inputs)) add_case(number, input_class);
      });
      game_.plausible.from.close();
      game_.missteps.from.close();
    }
    game_.classes = std::move(classes_).release();
    game_.applies = BitMatrix(game_.classes.size(), game_.columns());
    for (std::size_t input_class = 0; input_class < game_.classes.size(); ++input_class) {
      for (std::size_t state = 0; state < game_.columns(); ++state) {
        if (game_.classes[input_class][state] != kNoMove)
          set_bit(game_.applies[input_class], state);
      }
    }
    for (DesignSteps* steps : {&game_.plausible, &game_.missteps}) {
      steps->into = Lists<ChoiceId>::grouped(game_.rows(), [&](const auto& put) {
        for (std::uint32_t id = 0; id < steps->choices.size(); ++id) {
          put(steps->choices[id].target, ChoiceId{id});
        }
      });
    }
  }

 private:
  using ChoiceIds = HashMap<std::uint64_t, ChoiceId>;

  template <class Visit>
  void for_each_case(MonitorId row, Visit&& visit) {
    const Node cases = game_.board.is_narrowed() ? steps_(row) : game_.monitor.cases[row];
    for (const Node number : diagrams_.leaves(cases)) {
      visit(leaf_value(number), diagrams_.where(cases, number));
    }
  }

  /// Whether the case's inputs are legal for no member.
  [[nodiscard]] bool is_lost(std::uint32_t number) const {
    return game_.board.is_narrowed() ? leaf(number) == kIllegal
                                     : game_.monitor.plausible[number].empty();
  }

  /// The numbers, within a state, of the moves that `inputs` can leave it.
  std::span<const std::uint32_t> moves_under(Node inputs, Node by_letter) {
    const std::uint32_t id = restrictions_.intern(inputs, by_letter);
    if (id == moves_under_.size()) {
      const Node restricted =
          diagrams_.apply(restrict_, inputs, by_letter, [](Node f, Node x) -> std::optional<Node> {
            if (is_leaf(f)) return f == kTrue ? x : kIllegal;
            return std::nullopt;
          });
      for (const Node move : diagrams_.leaves(restricted)) {
        if (is_edge(move)) moves_under_.push(edge_of(move));
      }
      moves_under_.close();
    }
    return moves_under_[id];
  }

  /// The nth class gives each state the nth of the moves that `inputs` can leave it.
  std::span<const InputClass> classes_of(Node inputs) {
    const std::uint32_t id = conditions_.intern(inputs);
    if (id == classes_of_.size()) {
      game_.context().check();
      std::vector<std::vector<MoveId>> layers;
      for (std::size_t state = 0; state < game_.columns(); ++state) {
        std::size_t layer = 0;
        for (const std::uint32_t move : moves_under(inputs, game_.moves.by_letter[state])) {
          if (layer == layers.size()) layers.emplace_back(game_.columns(), kNoMove);
          layers[layer++][state] = game_.moves.nth(state, move);
        }
      }
      for (const auto& layer : layers) classes_of_.push(InputClass{classes_.intern(layer)});
      classes_of_.close();
    }
    return classes_of_[id];
  }

  /// Where no member finds the input legal, the monitor starts again from the true state. So each
  /// true state gets its own row's steps, in a class that applies to it alone.
  void add_restart(Node inputs) {
    const std::uint32_t id = restart_conditions_.intern(inputs);
    if (id == restarts_.size()) {
      std::vector<MoveId> layer(game_.columns(), kNoMove);
      for (std::uint32_t state = 0; state < game_.columns(); ++state) {
        for_each_case(game_.alone(StateId{state}), [&](std::uint32_t number, Node own_inputs) {
          const Node both = diagrams_.conjunction(inputs, own_inputs);
          for (const std::uint32_t move : moves_under(both, game_.moves.by_letter[state])) {
            layer[state] = game_.moves.nth(state, move);
            restarts_.push({number, InputClass{classes_.intern(layer)}});
          }
        });
        layer[state] = kNoMove;
      }
      restarts_.close();
    }
    for (const auto& [number, input_class] : restarts_[id]) add_case(number, input_class);
  }

  void add_case(std::uint32_t number, InputClass input_class) {
    const auto add = [&](DesignSteps& steps, ChoiceIds& ids, MonitorId target) {
      const ChoiceId next{static_cast<std::uint32_t>(steps.choices.size())};
      const auto [entry, added] = ids.try_emplace(pair_key(target, input_class), next);
      if (added) steps.choices.push_back({target, input_class});
      steps.from.push(entry->second);
    };
    if (game_.board.is_narrowed()) {
      const auto [target, misstep] = MonitorStep::of(edge_of(leaf(number)));
      return misstep ? add(game_.missteps, misstep_ids_, target)
                     : add(game_.plausible, plausible_ids_, target);
    }
    for (const MonitorId target : game_.monitor.plausible[number]) {
      add(game_.plausible, plausible_ids_, target);
    }
    if (const MonitorId target = game_.monitor.after_misstep[number]; target != kNoMonitor) {
      add(game_.missteps, misstep_ids_, target);
    }
  }

  Game& game_;
  Diagrams& diagrams_;
  Diagrams::Operation restrict_;
  StepsByLetter steps_;
  ListInterner<MoveId> classes_;
  KeyInterner restrictions_;
  Lists<std::uint32_t> moves_under_;
  KeyInterner conditions_;
  Lists<InputClass> classes_of_;
  KeyInterner restart_conditions_;
  Lists<std::pair<std::uint32_t, InputClass>> restarts_;
  ChoiceIds plausible_ids_;
  ChoiceIds misstep_ids_;
};

void find_reached(Game& game) {
  const std::size_t choices = game.plausible.choices.size() + game.missteps.choices.size();
  game.context().reserve((3 * game.rows() + choices) * game.columns() / 8);
  for (DesignSteps* steps : {&game.plausible, &game.missteps}) {
    steps->asked = BitMatrix(steps->choices.size(), game.columns());
  }
  Frontier reached(game);
  reached.add(only(kInitialState), kInitialState);
  const auto spread = [&](MonitorId row, ConstBitRow columns, BitRow found, BitRow /*spare*/) {
    for (DesignSteps* steps : {&game.plausible, &game.missteps}) {
      ask(
          game, *steps, row, columns, steps->asked,
          [&](const Choice& choice, StateId state) {
            for (const StateId next : game.answers(choice, state)) set_bit(found, next);
          },
          [&](const Choice& choice) { reached.add(choice.target, found); });
    }
  };
  while (reached.sweep(true, spread)) {
  }
  game.reached = std::move(reached).release();
}

/// The same order, with a column for each state of the board.
BitMatrix split_columns(const BitMatrix& order, const Board& board) {
  BitMatrix split(order.rows(), board.automaton.size());
  for (std::size_t row = 0; row < order.rows(); ++row) {
    for (std::size_t state = 0; state < board.unsplit.size(); ++state) {
      if (test_bit(order[row], board.unsplit[state])) set_bit(split[row], state);
    }
  }
  return split;
}

void find_settled(Game& game, const BitMatrix& order) {
  game.settled = game.reached;
  game.context().parallel_for(game.rows(), 200, [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const BitRow settled = game.settled[row];
      for (const StateId member : game.monitor.members[row]) {
        for (std::size_t word = 0; word < settled.size(); ++word)
          settled[word] &= order[member][word];
        if (!any_bit(settled)) break;
      }
    }
  });
}

}  // namespace

Game build_game(const Alphabet& alphabet, const Automaton& minimal, const Board& board) {
  alphabet.context().begin_stage(kMonitorStage);
  BitMatrix order = language_order(alphabet, minimal);
  Game game{alphabet, board, board.automaton, build_monitor(alphabet, minimal, order)};
  alphabet.context().begin_stage(kGameStage);
  game.moves = moves_of(alphabet, board);
  StepBuilder(game).run();
  find_reached(game);
  if (!board.unsplit.empty()) order = split_columns(order, board);
  find_settled(game, order);
  return game;
}

}  // namespace shieldsynth
