#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "compilers.hpp"
#include "formula_compiler.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/translate/overlap.hpp"
#include "unfolding.hpp"

namespace shieldsynth::language {
namespace {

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
    const auto described = [&](const WrittenAutomaton::Edge& edge) {
      return OverlappingEdge{written_.source->locate(edge.text),
                             in_quotes(written_.states[edge.to])};
    };
    const auto& second = edges.back();
    for (std::size_t i = 0;; ++i) {
      const Node both = timeline_.conjunction(guards[i], guards[edges.size() - 1]);
      if (both == kFalse || edges[i].to == second.to) continue;
      const Diagnostics found =
          overlap_diagnostics(described(edges[i]), described(second),
                              example(both, {guards[i], guards[edges.size() - 1]}));
      errors.insert(errors.end(), found.begin(), found.end());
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

Automaton compile_automaton(const WrittenAutomaton& written, const Alphabet& alphabet,
                            const Location& rule) {
  constexpr std::size_t kMostDiagnostics = 20;
  unsigned steps_back = 0;
  for (const auto& edges : written.edges) {
    for (const auto& edge : edges) {
      if (edge.guard) steps_back = std::max(steps_back, prev_depth(*edge.guard));
    }
  }
  Timeline timeline(alphabet, rule);
  EdgeCompiler compiler(written, written.overlap, timeline, steps_back);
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
