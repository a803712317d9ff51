#include "shieldsynth/coding/compose.hpp"

#include <fmt/format.h>

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/observe/assumption_flaws.hpp"

namespace shieldsynth {
namespace {

std::vector<const CompiledRule*> addresses(const std::vector<CompiledRule>& rules) {
  std::vector<const CompiledRule*> result;
  result.reserve(rules.size());
  for (const CompiledRule& rule : rules) result.push_back(&rule);
  return result;
}

Automaton conjoin(const Alphabet& alphabet, std::span<const CompiledRule* const> assumptions) {
  Automaton all = invariant(alphabet, kTrue);
  for (const CompiledRule* assumption : assumptions) {
    all = minimize(alphabet, product(alphabet, all, assumption->automaton).automaton);
  }
  return all;
}

using Flaw = AssumptionFlaw;

Flaw flaw_of(const Alphabet& alphabet, const Automaton& assumptions) {
  Diagrams& diagrams = alphabet.diagrams();
  Flaw flaw = assumptions.empty() ? Flaw::no_legal_input : Flaw::none;
  for (std::size_t state = 0; state < assumptions.size(); ++state) {
    const Node breach = diagrams.where(assumptions.shape(state), kWrong);
    if (alphabet.for_some_output(breach) != breach) return Flaw::reads_output;
    if (breach == kTrue) flaw = Flaw::no_legal_input;
  }
  return flaw;
}

}  // namespace

Automaton environment_of(const RuleAutomata& specification) {
  const Alphabet& alphabet = *specification.alphabet;
  const std::vector<const CompiledRule*> assumptions = addresses(specification.assumptions);
  const Automaton all = conjoin(alphabet, assumptions);
  if (flaw_of(alphabet, all) != Flaw::none) {
    refuse_flawed(specification.source, [&](const std::vector<std::size_t>& indices) {
      std::vector<const CompiledRule*> some;
      some.reserve(indices.size());
      for (const std::size_t index : indices) some.push_back(assumptions[index]);
      return flaw_of(alphabet, conjoin(alphabet, some));
    });
  }
  Diagrams& diagrams = alphabet.diagrams();
  const Diagrams::Operation mark = diagrams.new_operation();
  AutomatonBuilder builder(alphabet);
  for (std::size_t state = 0; state < all.size(); ++state) {
    builder.add(diagrams.map_leaves(mark, all.shape(state),
                                    [](Node x) { return x == kWrong ? kIllegal : x; }),
                all.targets(state));
  }
  return std::move(builder).finish();
}

Automaton compose(const Alphabet& alphabet, Automaton base,
                  std::span<const CompiledRule* const> rules) {
  for (const CompiledRule* rule : rules) {
    try {
      const Automaton both = product(alphabet, base, minimize(alphabet, rule->automaton)).automaton;
      base = minimize(alphabet, winning_region(alphabet, both));
    } catch (const Error& error) {
      if (error.status() != Status::limit) throw;
      Diagnostics diagnostics = error.diagnostics();
      diagnostics.push_back(
          {Severity::note, rule->where,
           fmt::format("while multiplying {} by the {} of rule {}", counted(base.size(), "state"),
                       rule->automaton.size(), in_quotes(rule->name))});
      throw Error(Status::limit, diagnostics);
    }
  }
  return base;
}

std::vector<const CompiledRule*> all_rules(const RuleAutomata& specification) {
  return addresses(specification.rules);
}

Fallback fallback_of(const RuleAutomata& specification, const Automaton& minimal) {
  const Alphabet& alphabet = *specification.alphabet;
  Fallback fallback{{}, invariant(alphabet, kTrue)};
  for (const CompiledRule* rule : all_rules(specification)) {
    Automaton stricter = compose(alphabet, fallback.automaton, {&rule, 1});
    if (!includes(alphabet, stricter, minimal)) continue;
    fallback.rules.push_back(rule);
    fallback.automaton = std::move(stricter);
  }
  return fallback;
}

}  // namespace shieldsynth
