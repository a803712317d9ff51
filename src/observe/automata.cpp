#include "automata.hpp"

#include <algorithm>

#include "gate_diagrams.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/diagrams/by_code.hpp"
#include "shieldsynth/ir/tables.hpp"
#include "shieldsynth/signals/map_ways.hpp"
#include "shieldsynth/translate/overlap.hpp"
#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth::observing {
namespace {

/// A register for the state, and a table for the next one whose top bit is the breach. `letter` has
/// a word for each signal of the alphabet.
ir::Id run_by_table(const Alphabet& alphabet, const Automaton& automaton,
                    const std::vector<ir::Id>& letter, Memory& memory) {
  ir::Builder& builder = memory.builder();
  if (automaton.empty()) return builder.truth(true);
  Diagrams& diagrams = alphabet.diagrams();
  const unsigned width = width_of(0, automaton.size() - 1);
  std::vector<Node> rows(automaton.size());
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    rows[state] = diagrams.map_leaves(automaton.shape(state), [&](Node x) {
      return leaf(is_edge(x) ? automaton.targets(state)[edge_of(x)] : 1U << width);
    });
  }
  const Node root = by_code(diagrams, std::move(rows), 0, width, leaf(1U << width));
  const ir::Id state =
      automaton.size() == 1 ? builder.truth(false) : memory.add("state", "of its automaton", width);
  const auto source = [&](Variable variable) {
    if (variable < width) return builder.bit(state, width - 1 - variable);
    return builder.bit(letter[alphabet.bit_of(variable).signal], alphabet.bit_of(variable).bit);
  };
  const ir::Id both = ir::add_table(
      builder, diagrams, root, width + 1,
      "from a rule's state and its signals: the next state, and above it a breach", source);
  if (automaton.size() > 1) builder.set_next(state, builder.slice(both, 0, width));
  return builder.bit(both, width);
}

/// Puts a Boolean signal for each part of a formula that is about one step.
class Propositions {
 public:
  Propositions(StepTerms& terms, ir::Builder& builder) : terms_(terms), builder_(builder) {}

  Term abstracted(const Term& term) {
    if (!is_temporal(term)) return of_word(terms_.condition(term));
    Term result{.op = term.op, .value = term.value};
    for (const Term& operand : term.operands) result.operands.push_back(abstracted(operand));
    return result;
  }
  Term of_word(ir::Id word) {
    const ir::Module& module = builder_.module();
    if (const Bits* known = module.constant(word)) return constant_term(known->word());
    if (module[word].op == ir::Op::invert) return negated(of_word(module[word].operands[0]));
    const auto index = static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
    if (index == words.size()) {
      words.push_back(word);
      specification.signals.push_back({.name = std::to_string(index)});
    }
    return signal_term(std::to_string(index));
  }

  Specification specification;
  std::vector<ir::Id> words;

 private:
  StepTerms& terms_;
  ir::Builder& builder_;
};

/// The rule, with just the signals that it names.
Specification on_its_own(const Rule& rule, const StepTerms& terms) {
  Specification own{.rules = {rule}};
  for (const std::string_view name : names_in(rule)) own.signals.push_back(terms.signal(name));
  std::ranges::stable_sort(own.signals, {}, &Signal::direction);
  return own;
}

/// The translator says more, with the values that match both edges. It takes narrow signals alone.
[[noreturn]] void refuse_overlap(const Rule& rule, const WrittenAutomaton& written,
                                 const WrittenAutomaton::Edge& first,
                                 const WrittenAutomaton::Edge& second, const StepTerms& terms,
                                 const Context& context) {
  try {
    const auto alphabet = alphabet_of(on_its_own(rule, terms), context);
    if (can_translate(rule, *alphabet)) translate(rule, *alphabet);
  } catch (const Error& error) {
    if (error.status() == Status::error) throw;
  }
  const auto described = [&](const WrittenAutomaton::Edge& edge) {
    return OverlappingEdge{written.source->locate(edge.text), in_quotes(written.states[edge.to])};
  };
  throw Error(Status::error,
              overlap_diagnostics(described(first), described(second), std::nullopt));
}

}  // namespace

ir::Id breach_by_automaton(const Term& formula, std::optional<ir::Id> asked, const Location& where,
                           StepTerms& terms, Memory& memory, const Context& context) {
  Propositions propositions(terms, memory.builder());
  Term whole = propositions.abstracted(formula);
  if (asked) {
    whole = forever(make_term(Op::implication, 0, propositions.of_word(*asked), std::move(whole)));
  }
  const Rule& rule = propositions.specification.rules.emplace_back(
      Rule{.where = where, .body = std::make_shared<const RuleBody>(std::move(whole))});
  const auto alphabet = alphabet_of(propositions.specification, context);
  return run_by_table(*alphabet, translate(rule, *alphabet), propositions.words, memory);
}

ir::Id breach_of_file(const Rule& rule, StepTerms& terms, Memory& memory, const Context& context) {
  const auto alphabet = alphabet_of(on_its_own(rule, terms), context);
  std::vector<ir::Id> letter;
  for (const Signal& signal : alphabet->signals()) letter.push_back(terms.raw(signal.name).bits);
  return run_by_table(*alphabet, translate(rule, *alphabet), letter, memory);
}

ir::Id breach_of_written(const Rule& rule, const WrittenAutomaton& written, StepTerms& terms,
                         Memory& memory, const Context& context) {
  ir::Builder& builder = memory.builder();
  const unsigned width = width_of(0, written.states.size() - 1);
  const ir::Id state = memory.add("state", "numbered as first written, from 0", width);
  ir::Id next = state;
  std::vector<ir::Id> moves;
  std::vector<std::vector<ir::Id>> guards_of(written.edges.size());
  for (std::size_t from = written.edges.size(); from-- > 0;) {
    const auto& edges = written.edges[from];
    std::vector<ir::Id>& guards = guards_of[from];
    for (const auto& edge : edges) {
      guards.push_back(edge.guard ? terms.condition(*edge.guard) : builder.truth(false));
    }
    const ir::Id unguarded = builder.invert(builder.any(guards));
    std::optional<ir::Id> target;
    for (std::size_t turn = 0; turn < edges.size(); ++turn) {
      const std::size_t i = written.overlap == Overlap::last ? turn : edges.size() - 1 - turn;
      if (!edges[i].guard) guards[i] = unguarded;
      const ir::Id to = builder.constant(edges[i].to, width);
      target = builder.select(guards[i], to, target.value_or(to));
    }
    const ir::Id here = builder.is_value(state, from);
    next = builder.select(here, target.value_or(next), next);
    moves.push_back(builder.both(here, builder.any(guards)));
  }
  builder.set_next(state, next);

  for (std::size_t from = 0; written.overlap == Overlap::refuse && from < guards_of.size();
       ++from) {
    const auto& edges = written.edges[from];
    if (edges.size() < 2) continue;
    Conditions conditions(builder.module(), guards_of[from], context);
    for (std::size_t second = 1; second < edges.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        if (edges[first].to != edges[second].to && conditions.can_both_hold(first, second)) {
          refuse_overlap(rule, written, edges[first], edges[second], terms, context);
        }
      }
    }
  }
  return builder.invert(builder.any(moves));
}

ir::Id breach_of_flight(const Signal& signal, StepTerms& terms, Memory& memory) {
  ir::Builder& builder = memory.builder();
  const Map& map = *signal.type.map;
  const unsigned width = signal.type.width();
  const auto is_among = [&](const char* about, ir::Id key, const auto& list_keys) {
    SparseTable table{about};
    list_keys([&](std::uint64_t one) { table.entries.emplace_back(one, 1); });
    std::ranges::sort(table.entries);
    return terms.look_up(table, key).bits;
  };
  ir::Numbers numbers(builder);
  const ir::Id there = terms.raw(signal.name).bits;
  const ir::Id here =
      numbers.code(terms.value(make_term(Op::prev, 0, signal_term(signal.name))), width);
  ir::Id flies = is_among("from the last waypoint and this one: whether that step may be flown",
                          builder.concat(std::vector{there, here}), [&](const auto& add) {
                            for (Code from = 0; from < map.waypoints.size(); ++from) {
                              for (const Code to : next_waypoints(map, from)) {
                                add(std::uint64_t{from} << width | to);
                              }
                            }
                          });
  if (!signal.from && !terms.is_measured(signal)) {
    const ir::Id starts = is_among("whether a flight may start here", there, [&](const auto& add) {
      for (const Code start : first_waypoints(map)) add(start);
    });
    flies = builder.select(memory.first_step(), starts, flies);
  }
  return builder.invert(flies);
}

}  // namespace shieldsynth::observing
