// What the tests of the language share.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/automata/language_order.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {

inline const CompiledRule& rule_named(const RuleAutomata& specification, const std::string& name) {
  for (const auto* rules : {&specification.rules, &specification.assumptions}) {
    const auto found = std::ranges::find(*rules, name, &CompiledRule::name);
    if (found != rules->end()) return *found;
  }
  throw std::runtime_error("no rule is named " + name);
}

inline bool same_traces(const Alphabet& alphabet, const Automaton& a, const Automaton& b) {
  return includes(alphabet, a, b) && includes(alphabet, b, a);
}

/// True if the two formulas allow the same traces.
inline bool mean_the_same(const std::string& declarations, const std::string& first,
                          const std::string& second) {
  const RuleAutomata both = parse({declarations + "\nrule f: " + first + "\nrule g: " + second});
  return same_traces(*both.alphabet, rule_named(both, "f").automaton,
                     rule_named(both, "g").automaton);
}

/// A line `file:line:column: severity: message` for each.
inline std::string summarized(const Diagnostics& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string rendered = render(diagnostic);
    text += (text.empty() ? "" : "\n") + rendered.substr(0, rendered.find('\n'));
  }
  return text;
}

/// The diagnostics of a reading that must fail with `status`.
template <class Read>
std::string refusal_of(Read&& read, Status status = Status::error) {
  try {
    read();
  } catch (const Error& error) {
    CHECK(status_name(error.status()) == status_name(status));
    return summarized(error.diagnostics());
  }
  return "no error";
}

}  // namespace shieldsynth::test
