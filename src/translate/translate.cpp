#include "shieldsynth/translate/translate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "affinities.hpp"
#include "compilers.hpp"
#include "formula_compiler.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/translate/growth.hpp"
#include "variable_order.hpp"

namespace shieldsynth {
namespace {

bool has_plain_operators(const Term& term) {
  constexpr std::array kOthers{Op::design,   Op::quotient,  Op::remainder, Op::least,
                               Op::greatest, Op::magnitude, Op::slice,     Op::choice,
                               Op::lookup,   Op::since,     Op::once,      Op::held};
  return std::ranges::count(kOthers, term.op) == 0 &&
         std::ranges::all_of(term.operands, has_plain_operators);
}

/// Calls `visit` on the formula, or on each guard of the written automaton.
template <class Visit>
void for_each_term(const RuleBody& body, const Visit& visit) {
  if (const auto* formula = std::get_if<Term>(&body)) visit(*formula);
  const auto* written = std::get_if<WrittenAutomaton>(&body);
  if (written == nullptr) return;
  for (const auto& edges : written->edges) {
    for (const auto& edge : edges) {
      if (edge.guard) visit(*edge.guard);
    }
  }
}

void check_widths(const std::vector<Signal>& signals) {
  std::size_t bits = 0;
  for (const Signal& signal : signals) {
    if (signal.type.width() > kMaxLetterSignalBits) {
      throw Error(Status::limit,
                  fmt::format("{} has more bits than the {} of a signal in an automaton",
                              in_quotes(signal.name), kMaxLetterSignalBits),
                  signal.where);
    }
    bits += signal.type.width();
    if (bits <= kMaxLetterBits) continue;
    throw Error(Status::limit,
                fmt::format("the signals have more bits than the limit of {} for one automaton",
                            kMaxLetterBits),
                signal.where);
  }
}

struct Translator {
  const Rule& rule;
  const Alphabet& alphabet;

  Automaton operator()(const Term& term) const {
    return language::compile_formula(term, alphabet, rule.where);
  }
  Automaton operator()(const ValidCodes& valid) const {
    const std::size_t index = alphabet.find(valid.name).value();
    return invariant(alphabet, alphabet.names_a_value(index));
  }
  Automaton operator()(const Connected& connected) const {
    return compile_flights(alphabet.find(connected.name).value(), alphabet);
  }
  Automaton operator()(const WrittenAutomaton& written) const {
    return language::compile_automaton(written, alphabet, rule.where);
  }
  Automaton operator()(const DfaRule& dfa) const { return compile_dfa(dfa, alphabet); }
  Automaton operator()(const HoaRule& hoa) const { return compile_hoa(hoa, alphabet); }
  Automaton operator()(const CircuitRule& /*circuit*/) const {
    throw Error(Status::internal, "a bug in shieldsynth: a circuit is unfolded, not translated");
  }
};

}  // namespace

std::shared_ptr<const Alphabet> alphabet_of(const Specification& specification,
                                            const Context& context) {
  check_widths(specification.signals);
  std::vector<Affinity> affinities;
  const auto of_term = [&](const Term& term) { language::add_affinities(term, affinities); };
  for (const auto* rules : {&specification.rules, &specification.assumptions}) {
    for (const Rule& rule : *rules) {
      for_each_term(*rule.body, of_term);
      if (const auto* dfa = std::get_if<DfaRule>(rule.body.get())) add_affinities(*dfa, affinities);
      if (const auto* hoa = std::get_if<HoaRule>(rule.body.get())) add_affinities(*hoa, affinities);
    }
  }
  for (const ComputedVariable& variable : specification.variables) of_term(variable.value);
  for (const Preference& preference : specification.preferences) of_term(preference.condition);
  for (const auto* goals : {&specification.goals, &specification.promises}) {
    for (const Goal& goal : *goals) of_term(goal.met);
  }
  return std::make_shared<const Alphabet>(
      specification.signals, variable_order(specification.signals, affinities), context);
}

bool can_translate(const Rule& rule, const Alphabet& alphabet) {
  bool plain = !std::holds_alternative<CircuitRule>(*rule.body);
  for_each_term(*rule.body, [&](const Term& term) { plain = plain && has_plain_operators(term); });
  return plain && std::ranges::all_of(names_in(rule), [&](std::string_view name) {
           return alphabet.find(name).has_value();
         });
}

Automaton translate(const Rule& rule, const Alphabet& alphabet) {
  try {
    return std::visit(Translator{rule, alphabet}, *rule.body);
  } catch (const Error& error) {
    const std::string causes = growth_text(growth_of(rule));
    if (error.status() != Status::limit || causes.empty()) throw;
    Diagnostics diagnostics = error.diagnostics();
    diagnostics.push_back({Severity::note, rule.where, causes});
    throw Error(Status::limit, diagnostics);
  }
}

}  // namespace shieldsynth
