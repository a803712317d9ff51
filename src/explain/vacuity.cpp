#include "shieldsynth/explain/vacuity.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rule_sets.hpp"
#include "shieldsynth/automata/guard.hpp"
#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {
namespace {

/// The letters that occur in some trace.
Node letters_seen(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  Node seen = kFalse;
  for (const Node shape : distinct_shapes(automaton)) {
    seen = diagrams.disjunction(seen, allowed_letters(diagrams, shape));
  }
  return seen;
}

/// The values of a map's output that none of `letters` has, its starting point aside.
std::vector<Code> waypoints_missed(const Alphabet& alphabet, std::size_t index, Node letters) {
  Diagrams& diagrams = alphabet.diagrams();
  const Signal& signal = alphabet.signals()[index];
  const Node visited = diagrams.abstract(
      diagrams.new_operation(), letters,
      [&](Variable variable) { return alphabet.bit_of(variable).signal != index; },
      [&](Node low, Node high) { return diagrams.disjunction(low, high); });
  std::vector<Code> missed;
  Letter letter(alphabet.signals().size());
  for (Code& code = letter[index]; code < signal.type.names.size(); ++code) {
    if (alphabet.evaluate(visited, letter) == kFalse && signal.from != code) missed.push_back(code);
  }
  return missed;
}

std::string waypoints_text(const SignalType& type, const std::vector<Code>& codes) {
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> names;
  for (const Code code : std::span(codes).first(std::min(codes.size(), kMostNamed))) {
    names.push_back(type.text(code));
  }
  if (codes.size() > kMostNamed) names.push_back(fmt::format("{} more", codes.size() - kMostNamed));
  return fmt::format("waypoint{} {}", codes.size() == 1 ? "" : "s", listed(names));
}

std::string cause_text(const Specification& part, const Vacuity::Cause& cause,
                       std::string_view lead) {
  if (!cause) return "that is so whatever the signals do";
  return fmt::format("{} {}", lead, cause->empty() ? "the assumptions" : rule_names(part, *cause));
}

void warn_of_unvisited(const Signal& signal, const std::vector<Code>& missed,
                       Diagnostics& warnings) {
  const std::vector<bool> reached = reached_by_legs(signal);
  std::vector<Code> cut_off;
  std::vector<Code> barred;
  for (const Code code : missed) {
    if (std::ranges::binary_search(signal.type.map->kept_out, code)) continue;
    (reached[code] ? barred : cut_off).push_back(code);
  }
  const auto warn = [&](const std::vector<Code>& codes, std::string_view cause) {
    if (codes.empty()) return;
    warnings.push_back(
        {Severity::warning, signal.where,
         fmt::format("{} can never be visited by {}: {}", waypoints_text(signal.type, codes),
                     in_quotes(signal.name), cause)});
  };
  warn(cut_off, "no legs lead there from its start");
  warn(barred, "it could not go there and still keep the rules");
}

class VacuityFinder {
 public:
  VacuityFinder(const RuleAutomata& specification, const Automaton& minimal, Vacuity& found)
      : specification_(specification),
        alphabet_(*specification.alphabet),
        minimal_(minimal),
        found_(found),
        background_(background_of(specification)),
        kept_(rules_of(specification, {RuleKind::connected, RuleKind::written})) {}

  void find_unvisited_waypoints() {
    std::optional<Node> seen;
    for (std::size_t index = alphabet_.input_count(); index < alphabet_.signals().size(); ++index) {
      const Signal& signal = alphabet_.signals()[index];
      if (!signal.type.map) continue;
      if (!seen) seen = letters_seen(alphabet_, minimal_);
      found_.unvisited.push_back({index, waypoints_missed(alphabet_, index, *seen)});
    }
  }

  void find_dead_triggers() {
    for (const CompiledRule& rule : specification_.rules) {
      for (std::size_t i = 0; i < rule.triggers.size(); ++i) {
        const Trigger& trigger = rule.triggers[i];
        const Automaton never =
            automaton_of(forever(negated(trigger.condition)), trigger.where, specification_);
        if (includes(alphabet_, never, minimal_))
          found_.dead_triggers.push_back({index_of(&rule), i, cause_of(never)});
      }
    }
  }

  void find_idle_rules() {
    const RuleSet written = rules_of(specification_, {RuleKind::written});
    if (written.empty()) return;
    drop_idle(compose(alphabet_, background_, rules_of(specification_, {RuleKind::connected})),
              written);
    for (const CompiledRule* rule : written) {
      if (std::ranges::count(kept_, rule) == 0)
        found_.idle_rules.push_back({index_of(rule), cause_of(rule->automaton)});
    }
  }

 private:
  [[nodiscard]] std::size_t index_of(const CompiledRule* rule) const {
    return static_cast<std::size_t>(rule - specification_.rules.data());
  }

  /// What makes every trace keep `property`: a few of the rules kept, the assumptions, or nothing.
  Vacuity::Cause cause_of(const Automaton& property) {
    const auto follows = [&](const Automaton& from) { return includes(alphabet_, property, from); };
    if (follows(invariant(alphabet_, valid_letters(alphabet_)))) return std::nullopt;
    RuleIndices rules;
    for (const CompiledRule* rule : minimal_rules(alphabet_, background_, kept_, follows))
      rules.push_back(index_of(rule));
    return rules;
  }

  /// Removes from `kept_` those of `rules` that the others imply, later ones first. `others` is the
  /// composition of all kept rules outside `rules`; halving shares it among them.
  void drop_idle(const Automaton& others, std::span<const CompiledRule* const> rules) {
    if (rules.size() == 1) {
      if (includes(alphabet_, rules[0]->automaton, others)) std::erase(kept_, rules[0]);
      return;
    }
    const auto earlier = rules.first(rules.size() / 2);
    const auto later = rules.subspan(rules.size() / 2);
    drop_idle(compose(alphabet_, others, earlier), later);
    RuleSet still_kept;
    std::ranges::copy_if(later, std::back_inserter(still_kept), [&](const CompiledRule* rule) {
      return std::ranges::count(kept_, rule) > 0;
    });
    drop_idle(compose(alphabet_, others, still_kept), earlier);
  }

  const RuleAutomata& specification_;
  const Alphabet& alphabet_;
  const Automaton& minimal_;
  Vacuity& found_;
  Automaton background_;
  RuleSet kept_;
};

}  // namespace

void find_vacuity(const RuleAutomata& part, const Automaton& minimal, Vacuity& found) {
  VacuityFinder finder(part, minimal, found);
  finder.find_unvisited_waypoints();
  finder.find_dead_triggers();
  finder.find_idle_rules();
}

void warn_of_vacuity(const Specification& part, const Vacuity& found, Diagnostics& warnings) {
  for (const Vacuity::Unvisited& map : found.unvisited)
    warn_of_unvisited(part.signals[map.signal], map.waypoints, warnings);
  for (const auto& [rule, trigger, cause] : found.dead_triggers) {
    warnings.push_back(
        {Severity::warning, part.rules[rule].triggers.at(trigger).where,
         fmt::format("this trigger of rule {} can never fire: {}", in_quotes(part.rules[rule].name),
                     cause_text(part, cause, "it is ruled out by"))});
  }
  for (const auto& [rule, cause] : found.idle_rules) {
    warnings.push_back(
        {Severity::warning, part.rules[rule].where,
         fmt::format("rule {} never restricts anything: {}", in_quotes(part.rules[rule].name),
                     cause_text(part, cause, "it follows from"))});
  }
}

}  // namespace shieldsynth
