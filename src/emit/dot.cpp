#include "shieldsynth/emit/dot.hpp"

#include <fmt/format.h>

#include "header_comment.hpp"
#include "shieldsynth/automata/guard.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/synth/whole.hpp"

namespace shieldsynth {
namespace {

/// A quoted label with a line for each term. Graphviz would expand `\N` and `&lt;` in it, and
/// refuses a long string unless it comes in pieces.
std::string dot_label(std::string_view guard) {
  constexpr std::size_t kPieceBytes = 4096;
  const std::string text = printable(guard);
  std::string label = "\"";
  std::size_t piece_start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = std::string_view(text).substr(at);
    if (at - piece_start >= kPieceBytes && !is_utf8_continuation(rest[0])) {
      label += "\" + \"";
      piece_start = at;
    }
    if (rest[0] == '"' || rest[0] == '\\') label += '\\';
    label += rest.starts_with(" || ") ? "\\n" : rest.substr(0, 1);
    if (rest[0] == '&' && !rest.starts_with("&&") && !rest.starts_with("& ")) label += "amp;";
  }
  return label + '"';
}

}  // namespace

std::string emit_dot(const Shield& shield, const PortOptions& options, const Context& context) {
  const WholeAutomaton whole = automaton_to_show(shield, context);
  const Alphabet& alphabet = *whole.alphabet;
  const Automaton& automaton = whole.minimal;
  GuardWriter guard(alphabet);
  HashMap<std::uint64_t, std::string> labels;
  const auto label = [&](Node shape, Node value) {
    return memoized(labels, pair_key(shape, value), [&] {
      const Node letters = alphabet.diagrams().where(shape, value);
      return letters == kFalse ? "" : dot_label(guard(letters));
    });
  };

  std::string text;
  for (const std::string& line : header_lines(shield))
    text += (line.empty() ? "//" : "// ") + line + "\n";
  text += fmt::format(
      "digraph {} {{\n  rankdir=LR\n  node [shape=circle]\n  start [shape=point]\n  start -> 0\n",
      dot_label(options.module));
  bool assumes = false;
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    alphabet.context().check(state);
    const auto targets = automaton.targets(state);
    for (std::size_t edge = 0; edge < targets.size(); ++edge) {
      text += fmt::format("  {} -> {} [label={}]\n", state, std::size_t{targets[edge]},
                          label(automaton.shape(state), edge_leaf(edge)));
    }
    if (const std::string illegal = label(automaton.shape(state), kIllegal); !illegal.empty()) {
      text += fmt::format("  {} -> broken [label={}, style=dashed]\n", state, illegal);
      assumes = true;
    }
  }
  if (assumes) text += "  broken [label=\"assumption broken\", shape=box, style=dashed]\n";
  return text + "}\n";
}

}  // namespace shieldsynth
