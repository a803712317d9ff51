#include "written_automaton.hpp"

#include <fmt/format.h>

#include <map>

#include "lexer.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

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

}  // namespace

WrittenAutomaton resolve_automaton(const RuleSyntax& syntax, const Source& source,
                                   Reporter& reporter,
                                   const std::function<Term(const Expression&)>& resolve_guard) {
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
      sound &= attempt([&] { resolved.guard = resolve_guard(*edge.guard); });
    }
    written.edges[from].push_back(std::move(resolved));
  }
  if (!sound) throw Abandoned{};
  warn_of_loose_states(written, reporter);
  for (Span& state : written.states) state = unquoted(state);
  return written;
}

}  // namespace shieldsynth::language
