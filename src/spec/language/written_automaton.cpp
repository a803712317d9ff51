#include "written_automaton.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "formula_compiler.hpp"
#include "lexer.hpp"
#include "resolver.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"
#include "unfolding.hpp"

namespace shieldsynth::language {
namespace {

/// States need no declaration, so a mistyped one shows as a state with no way out or no way in.
void warn_of_loose_states(const WrittenAutomaton& written, Reporter& reporter) {
  constexpr std::size_t kMostWarnings = 10;
  std::vector<bool> entered(written.states.size());
  entered[0] = true;
  std::vector<std::string_view> names;
  for (std::size_t state = 0; state < written.states.size(); ++state) {
    for (const auto& edge : written.edges[state]) {
      if (edge.to != state) entered[edge.to] = true;
    }
    names.push_back(unquoted(written.states[state]));
  }
  for (std::size_t state = 0, warned = 0; state < names.size() && warned < kMostWarnings; ++state) {
    if (entered[state] && !written.edges[state].empty()) continue;
    ++warned;
    reporter.warn(written.states[state],
                  fmt::format("no edge {} the state {}{}{}", entered[state] ? "leaves" : "leads to",
                              in_quotes(names[state]),
                              entered[state] ? ", so every step there is a breach" : "",
                              did_you_mean(names[state], names)));
  }
}

class EdgeCompiler {
 public:
  EdgeCompiler(const WrittenAutomaton& written, Overlap overlap, Timeline& timeline,
               unsigned steps_back)
      : written_(written),
        overlap_(overlap),
        timeline_(timeline),
        terms_(timeline),
        steps_back_(steps_back) {}

  /// The diagram from the letters to the target. Overlaps are added to `errors`.
  Node transitions(std::span<const WrittenAutomaton::Edge> edges, Diagnostics& errors) {
    std::vector<Node> guards;
    Node guarded = kFalse;
    for (const auto& edge : edges) {
      guards.push_back(edge.guard ? terms_.demand(*edge.guard, steps_back_) : kFalse);
      guarded = timeline_.disjunction(guarded, guards.back());
    }
    Node result = kWrong;
    Node taken = kFalse;
    HashMap<std::uint32_t, Node> taken_to;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (!edges[i].guard) guards[i] = timeline_.negation(guarded);
      const Node alike = taken_to.try_emplace(edges[i].to, kFalse).first->second;
      const Node again = timeline_.conjunction(guards[i], taken);
      if (overlap_ == Overlap::refuse && timeline_.conjunction(again, alike) != again) {
        explain_overlap(edges.first(i + 1), guards, errors);
        break;
      }
      const Node won =
          overlap_ == Overlap::last ? guards[i] : timeline_.difference(guards[i], again);
      result = timeline_.choose(won, edge_leaf(edges[i].to), result);
      taken = timeline_.disjunction(taken, guards[i]);
      taken_to[edges[i].to] = timeline_.disjunction(alike, guards[i]);
    }
    return result;
  }

 private:
  /// The last of `edges` disagrees with an earlier one.
  void explain_overlap(std::span<const WrittenAutomaton::Edge> edges, std::span<const Node> guards,
                       Diagnostics& errors) {
    const auto& second = edges.back();
    for (std::size_t i = 0;; ++i) {
      const Node both = timeline_.conjunction(guards[i], guards[edges.size() - 1]);
      if (both == kFalse || edges[i].to == second.to) continue;
      const Location earlier = written_.source->locate(edges[i].text);
      const Location later = written_.source->locate(second.text);
      errors.push_back(
          {Severity::error, later,
           fmt::format("the edges on lines {} and {} overlap: both match {}, but one leads to {} "
                       "and the other to {}",
                       earlier.line, later.line,
                       example(both, {guards[i], guards[edges.size() - 1]}),
                       in_quotes(unquoted(written_.states[edges[i].to])),
                       in_quotes(unquoted(written_.states[second.to])))});
      errors.push_back(
          {Severity::note, earlier,
           "the other edge; mend one, or let a line win with --overlap first or --overlap last"});
      return;
    }
  }

  /// Values at which `condition` holds, for the signals that `guards` read.
  std::string example(Node condition, std::initializer_list<Node> guards) {
    Diagrams& diagrams = timeline_.diagrams();
    const auto key = [&](Variable variable) {
      return std::pair(steps_back_ - variable / timeline_.stride(),
                       timeline_.bit_of(variable).signal);
    };
    std::map<std::pair<unsigned, std::uint32_t>, Code> codes;
    for (const Node guard : guards) {
      for (const Variable variable : diagrams.support(guard)) codes[key(variable)] = 0;
    }
    while (!is_leaf(condition)) {
      const Variable variable = diagrams.variable(condition);
      const bool high = diagrams.low(condition) == kFalse;
      if (high) codes[key(variable)] |= 1U << timeline_.bit_of(variable).bit;
      condition = high ? diagrams.high(condition) : diagrams.low(condition);
    }
    std::vector<std::string> values;
    for (const auto& [read, code] : codes) {
      const Signal& signal = timeline_.alphabet().signals()[read.second];
      std::string name = signal.name;
      for (unsigned step = 0; step < read.first; ++step) name = fmt::format("prev({})", name);
      values.push_back(name + "=" +
                       signal.type.text(signal.type.encode(signal.type.clamped(code))));
    }
    return values.empty() ? "every letter" : printable(fmt::format("{}", fmt::join(values, " ")));
  }

  const WrittenAutomaton& written_;
  Overlap overlap_;
  Timeline& timeline_;
  TermCompiler terms_;
  unsigned steps_back_;
};

}  // namespace

WrittenAutomaton resolve_automaton(const RuleSyntax& syntax, const Source& source,
                                   const Scope& scope, Constants& constants, Reporter& reporter) {
  WrittenAutomaton written{&source};
  std::map<std::string_view, std::uint32_t> numbers;
  const auto number = [&](Span state) {
    const auto [entry, added] = numbers.emplace(unquoted(state), numbers.size());
    if (added) {
      written.states.push_back(state);
      written.edges.emplace_back();
    }
    return entry->second;
  };
  number(syntax.initial);
  bool sound = true;
  for (const EdgeSyntax& edge : syntax.edges) {
    const std::uint32_t from = number(edge.from);
    WrittenAutomaton::Edge resolved{edge.text, number(edge.to)};
    if (!edge.is_otherwise) resolved.guard = constant_term(1);
    if (edge.guard) {
      sound &= attempt([&] {
        resolved.guard = StepResolver(scope, constants, reporter).condition(*edge.guard);
      });
    }
    written.edges[from].push_back(std::move(resolved));
  }
  if (!sound) throw Abandoned{};
  warn_of_loose_states(written, reporter);
  return written;
}

Automaton compile_automaton(const WrittenAutomaton& written, Overlap overlap,
                            const Alphabet& alphabet, const Location& rule) {
  constexpr std::size_t kMostDiagnostics = 20;
  unsigned steps_back = 0;
  for (const auto& edges : written.edges) {
    for (const auto& edge : edges) {
      if (edge.guard) steps_back = std::max(steps_back, prev_depth(*edge.guard));
    }
  }
  Timeline timeline(alphabet, rule);
  EdgeCompiler compiler(written, overlap, timeline, steps_back);
  std::vector<Node> transitions;
  Diagnostics errors;
  for (const auto& edges : written.edges) {
    alphabet.context().check();
    if (errors.size() < kMostDiagnostics)
      transitions.push_back(compiler.transitions(edges, errors));
  }
  if (!errors.empty()) throw Error(Status::error, errors);
  return minimize(alphabet, unfold(timeline, edge_leaf(kInitialState), steps_back, transitions));
}

}  // namespace shieldsynth::language
