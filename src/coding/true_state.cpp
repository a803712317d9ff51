#include "true_state.hpp"

#include <algorithm>
#include <utility>

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"

namespace shieldsynth {
namespace {

constexpr unsigned kMostLayoutBits = 60;

std::size_t most_points(const Automaton& minimal) { return 4 * minimal.size() + 16; }

/// The states that an automaton and its components can be in together; the automaton's come first.
struct Tuples {
  Automaton automaton;
  std::vector<std::vector<StateId>> columns;
};

Tuples with_component(const Alphabet& alphabet, const Tuples& tuples, const Automaton& component) {
  Product both = product(alphabet, tuples.automaton, component);
  Tuples result{std::move(both.automaton),
                std::vector<std::vector<StateId>>(tuples.columns.size() + 1)};
  for (const auto& [old, added] : both.factors) {
    for (std::size_t i = 0; i < tuples.columns.size(); ++i) {
      result.columns[i].push_back(tuples.columns[i][old]);
    }
    result.columns.back().push_back(added);
  }
  return result;
}

/// Whether the columns other than the first and `left_out` tell the first.
bool tell_state(const std::vector<std::vector<StateId>>& columns, std::size_t left_out) {
  ListInterner<StateId> seen;
  std::vector<StateId> state_of;
  std::vector<StateId> tuple;
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    tuple.clear();
    for (std::size_t i = 1; i < columns.size(); ++i) {
      if (i != left_out) tuple.push_back(columns[i][row]);
    }
    const auto [id, added] = seen.insert(tuple);
    if (added) state_of.push_back(columns[0][row]);
    if (state_of[id] != columns[0][row]) return false;
  }
  return true;
}

/// Cuts a component down to the states in its column, and renumbers the column to match.
Automaton without_unused(const Alphabet& alphabet, const Automaton& component,
                         std::vector<StateId>& column) {
  std::vector<StateId> image(component.size(), kNoState);
  for (const StateId state : column) image[state] = state;
  Automaton used = redirect(alphabet, component, image);
  for (const auto& [old, kept] : product(alphabet, component, used).factors) image[old] = kept;
  for (StateId& state : column) state = image[state];
  return used;
}

void sort_points(StateLayout& layout) {
  auto& points = layout.points;
  std::ranges::sort(points, {}, &StateLayout::Point::code);
  const auto same_code = [](const auto& a, const auto& b) { return a.code == b.code; };
  points.erase(std::unique(points.begin(), points.end(), same_code), points.end());
}

/// Drops the components that are not needed to tell the state of `minimal`, and gives the rest
/// their codes. False if that leaves one, or is far from minimal.
bool keep_apart(const Alphabet& alphabet, const Automaton& minimal, StateLayout& layout) {
  if (layout.components.size() < 2) return false;

  Tuples tuples{minimal, {{}}};
  for (std::uint32_t state = 0; state < minimal.size(); ++state) {
    tuples.columns[0].push_back(StateId{state});
  }
  for (const auto& component : layout.components) {
    tuples = with_component(alphabet, tuples, component.automaton);
    if (tuples.automaton.size() > most_points(minimal)) return false;
  }
  for (std::size_t i = layout.components.size(); i-- > 0;) {
    if (!tell_state(tuples.columns, i + 1)) continue;
    layout.components.erase(layout.components.begin() + static_cast<std::ptrdiff_t>(i));
    tuples.columns.erase(tuples.columns.begin() + static_cast<std::ptrdiff_t>(i + 1));
  }
  if (layout.components.size() < 2) return false;

  for (const StateId state : tuples.columns[0]) layout.points.push_back({0, state});
  for (std::size_t i = 0; i < layout.components.size(); ++i) {
    auto& [held, automaton, codes] = layout.components[i];
    std::vector<StateId>& column = tuples.columns[i + 1];
    automaton = without_unused(alphabet, automaton, column);
    codes = choose_codes(alphabet, automaton);
    layout.width += codes.width;
    if (layout.width > kMostLayoutBits) return false;
    for (std::size_t row = 0; row < column.size(); ++row) {
      layout.points[row].code =
          (layout.points[row].code << codes.width) | codes.of_state[column[row]];
    }
  }
  sort_points(layout);
  return true;
}

}  // namespace

StateLayout single_register(const Alphabet& alphabet, const Automaton& minimal) {
  StateLayout layout{{{{.name = "true_state", .holds = "the state of all rules together"},
                       minimal,
                       choose_codes(alphabet, minimal)}}};
  const StateCodes& codes = layout.components[0].codes;
  layout.width = codes.width;
  for (std::uint32_t state = 0; state < minimal.size(); ++state) {
    layout.points.push_back({codes.of_state[state], StateId{state}});
  }
  sort_points(layout);
  return layout;
}

StateLayout layout_of(const Alphabet& alphabet, const Automaton& minimal,
                      const std::vector<const CompiledRule*>& rules,
                      const std::vector<CompiledRule>& assumptions, const Automaton& memory) {
  StateLayout each;
  const auto add = [&](const CompiledRule& rule, const std::string& statement) {
    Automaton own = minimize(alphabet, without_dead_ends(alphabet, rule.automaton));
    if (own.size() < 2) return;
    const ir::Register held{.name = rule.name + "_state",
                            .about = statement + " " + rule.name + ": " + rule.text};
    each.components.push_back({held, std::move(own)});
  };
  for (const CompiledRule* rule : rules) add(*rule, "rule");
  for (const CompiledRule& assumption : assumptions) add(assumption, "assume");
  if (memory.size() > 1)
    each.components.push_back(
        {{.name = "goals_state", .holds = "what the goals and promises remember"}, memory});
  if (keep_apart(alphabet, minimal, each)) return each;
  StateLayout one = single_register(alphabet, minimal);
  if (each.components.size() == 1) one.components[0].held = each.components[0].held;
  return one;
}

StateLayout split_layout(const Alphabet& alphabet, StateLayout layout, const SplitBoard& board) {
  if (board.unsplit.empty()) return layout;
  StateCodes codes = choose_codes(alphabet, board.recall);
  layout.width += codes.width;
  if (layout.width > kMostLayoutBits) return single_register(alphabet, board.automaton);
  const auto pieces = Lists<StateId>::grouped(board.unsplit.size(), [&](const auto& put) {
    for (std::uint32_t state = 0; state < board.unsplit.size(); ++state) {
      put(board.unsplit[state], StateId{state});
    }
  });
  for (const auto& [code, whole] : std::exchange(layout.points, {})) {
    for (const StateId state : pieces[whole]) {
      layout.points.push_back({code << codes.width | codes.of_state[board.recalled[state]], state});
    }
  }
  layout.components.push_back(
      {{.name = "recalled", .holds = "what steering remembers"}, board.recall, std::move(codes)});
  sort_points(layout);
  return layout;
}

TrueState::TrueState(CircuitBuilder& builder, const StateLayout& layout)
    : builder_(builder), layout_(layout) {
  std::vector<ir::Id> pieces;
  for (const StateLayout::Component& component : layout.components) {
    ir::Register held = component.held;
    held.initial = component.codes.of_state[kInitialState];
    registers_.push_back(builder.add_register(std::move(held), component.codes.width));
    if (component.codes.width > 0) pieces.insert(pieces.begin(), registers_.back());
  }
  if (!pieces.empty()) all_ = builder.words().concat(pieces);
}

void TrueState::follow(const Outputs& corrected) {
  Diagrams& diagrams = builder_.diagrams();
  for (std::size_t i = 0; i < registers_.size(); ++i) {
    const Automaton& automaton = layout_.components[i].automaton;
    const StateCodes& codes = layout_.components[i].codes;
    std::vector<TableEntry> entries;
    for (std::size_t state = 0; state < automaton.size(); ++state) {
      const auto targets = automaton.targets(state);
      entries.push_back(
          {codes.of_state[state], diagrams.map_leaves(automaton.shape(state), [&](Node x) {
             return is_edge(x) ? leaf(codes.of_state[targets[edge_of(x)]]) : kDontCare;
           })});
    }
    std::ranges::sort(entries, {}, &TableEntry::code);
    const Label label{layout_.components[i].held.name + "_next",
                      "from that state, the input and the output sent: the next state"};
    builder_.words().set_next(
        registers_[i],
        builder_.lookup(label, table_of(diagrams, kFirstField, codes.width, entries), codes.width,
                        {{kFirstField, registers_[i], codes.width}}, &corrected));
  }
}

}  // namespace shieldsynth
