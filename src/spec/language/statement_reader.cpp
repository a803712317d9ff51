#include "statement_reader.hpp"

#include <fmt/format.h>

#include <utility>

#include "goal_resolver.hpp"
#include "limits.hpp"
#include "shieldsynth/base/text.hpp"
#include "slips.hpp"
#include "written_automaton.hpp"

namespace shieldsynth::language {

void StatementReader::read(const Placed& placed, Draft& draft) {
  const auto* syntax = &placed.statement->syntax;
  if (const auto* written = std::get_if<RuleSyntax>(syntax)) {
    if (!add_promise(*written, placed)) draft.rules.push_back(rule(*written, placed));
  } else if (const auto* goal = std::get_if<GoalSyntax>(syntax)) {
    add_goal(*goal, placed);
  } else if (const auto* prefer = std::get_if<PreferSyntax>(syntax)) {
    add_preference(*prefer, placed);
  } else if (const auto* priority = std::get_if<PrioritySyntax>(syntax)) {
    add_priority(*priority, placed);
  } else if (const auto* separate = std::get_if<SeparateSyntax>(syntax)) {
    draft.rules.push_back(separation(*separate, placed));
  } else if (const auto* signals = std::get_if<SignalSyntax>(syntax)) {
    if (signals->role == Role::variable) add_variable(*signals, placed);
    if (signals->role == Role::latch) add_latch(*signals, placed);
    if (signals->at) add_positions(*signals, placed);
  }
}

std::string StatementReader::claim(Span name, const Placed& placed) {
  std::string label = placed.label(name);
  const auto claimed = labels_.emplace(label, name);
  if (labels_.size() > kMaxRules) {
    reporter_.refuse(name, fmt::format("there are more rules than the limit of {}", kMaxRules));
  }
  if (claimed.second) return label;
  const bool sound = attempt([&] {
    reporter_.fail(name, fmt::format("the name {} is taken", in_quotes(label)),
                   claimed.first->second, "it is given here first");
  });
  // Outside of a loop the formula is still worth a look; inside, the error would come each round.
  if (!sound && placed.round != nullptr) throw Abandoned{};
  return label;
}

RuleDraft StatementReader::rule(const RuleSyntax& syntax, const Placed& placed) {
  Rule result{.name = claim(syntax.name, placed), .where = reporter_.locate(syntax.name)};
  if (syntax.formula) {
    const Expression formula = expander_.expanded(*syntax.formula, placed.frame());
    Term term = resolve_formula(formula, names_);
    warn_of_slips(syntax, formula, reporter_);
    result.text = Expander::text_of(*syntax.formula, placed.frame());
    add_triggers(term, false, result.triggers);
    result.body = std::make_shared<const RuleBody>(std::move(term));
  } else {
    WrittenAutomaton written =
        resolve_automaton(syntax, *placed.file->source, reporter_, [&](const Expression& guard) {
          return StepResolver(names_).condition(expander_.expanded(guard, placed.frame()));
        });
    written.overlap = overlap_;
    result.text = "an automaton of " + counted(written.states.size(), "state");
    result.body = std::make_shared<const RuleBody>(std::move(written));
  }
  return {std::move(result), syntax.is_assumption};
}

void StatementReader::add_triggers(const Term& term, bool under_always,
                                   std::vector<Trigger>& triggers) const {
  constexpr std::size_t kMostTriggers = 256;
  if (term.op == Op::conjunction) {
    for (const Term& operand : term.operands) add_triggers(operand, under_always, triggers);
  } else if (term.op == Op::weak_until && term.operands[1].op == Op::constant) {
    add_triggers(term.operands[0], true, triggers);
  } else if (term.op == Op::implication && under_always && !is_temporal(term.operands[0]) &&
             triggers.size() < kMostTriggers) {
    triggers.push_back({reporter_.locate(term.place), term.operands[0]});
  }
}

void StatementReader::add_variable(const SignalSyntax& syntax, const Placed& placed) {
  const DeclaredSignal& declared = *names_.scope.find(placed.label(syntax.names[0].mark));
  const Expression& written = syntax.value.value();
  Term value =
      StepResolver(names_).value_for(expander_.expanded(written, placed.frame()), declared);
  shared_.variables.push_back(
      {declared.signal, Expander::text_of(written, placed.frame()), std::move(value)});
}

void StatementReader::add_latch(const SignalSyntax& syntax, const Placed& placed) {
  const Span name = syntax.names[0].mark;
  FaultLatch latch{.name = placed.label(name), .where = reporter_.locate(name)};
  if (syntax.value) {
    const std::string problem = "a latch is cleared by a Boolean input";
    const Expression until = expander_.expanded(*syntax.value, placed.frame());
    const Signal& input = names_.port(until, Direction::input, problem).signal;
    if (input.type.kind != TypeKind::boolean) reporter_.fail(until.text, problem);
    latch.until = input.name;
  }
  shared_.latches.push_back(std::move(latch));
}

void StatementReader::add_goal(const GoalSyntax& syntax, const Placed& placed) {
  Goal goal{claim(syntax.name, placed), Expander::text_of(syntax.formula, placed.frame()),
            reporter_.locate(syntax.name)};
  goal.met = resolve_goal(expander_.expanded(syntax.formula, placed.frame()), "a goal", names_);
  if (syntax.patience) {
    goal.patience = static_cast<std::uint64_t>(
        names_.constants.bound(expander_.expanded(*syntax.patience, placed.frame())));
  }
  shared_.goals.push_back(std::move(goal));
}

/// False if the statement is none.
bool StatementReader::add_promise(const RuleSyntax& syntax, const Placed& placed) {
  if (!syntax.is_assumption || !syntax.formula) return false;
  const Expression formula = expander_.expanded(*syntax.formula, placed.frame());
  if (!speaks_of_eventually(formula)) return false;
  shared_.promises.push_back(
      {claim(syntax.name, placed), Expander::text_of(*syntax.formula, placed.frame()),
       reporter_.locate(syntax.name), resolve_goal(formula, "a promise", names_)});
  return true;
}

void StatementReader::add_preference(const PreferSyntax& syntax, const Placed& placed) {
  Preference preference{claim(syntax.name, placed),
                        Expander::text_of(syntax.formula, placed.frame()),
                        reporter_.locate(syntax.name)};
  preference.condition =
      StepResolver(names_).preference(expander_.expanded(syntax.formula, placed.frame()));
  shared_.preferences.push_back(std::move(preference));
}

void StatementReader::add_priority(const PrioritySyntax& syntax, const Placed& placed) {
  shared_.priority_in_order |= syntax.outputs.empty();
  for (const Expression& written : syntax.outputs) {
    Expression item = expander_.expanded(written, placed.frame());
    for (const std::string_view name : arrays_.signals(item.name())) {
      item.spelling = name;
      const Signal& output =
          names_.port(item, Direction::output, "'priority' takes the names of outputs").signal;
      if (!ranked_.insert(output.name).second) {
        reporter_.fail(item.text, fmt::format("{} has a priority already", in_quotes(name)));
      }
      shared_.priority.push_back(output.name);
    }
  }
}

}  // namespace shieldsynth::language
