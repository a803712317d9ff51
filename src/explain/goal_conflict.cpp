#include "shieldsynth/explain/goal_conflict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rule_sets.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/coding/goal_board.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {
namespace {

bool is_granted(const Rule& rule, const Specification& part) {
  return role_of(rule, part) == RuleKind::valid_codes;
}

std::vector<std::string> goal_names(const std::vector<Goal>& goals) {
  std::vector<std::string> names;
  names.reserve(goals.size());
  for (const Goal& goal : goals) names.push_back(goal.name);
  return names;
}

}  // namespace

Specification minimal_goal_conflict(Specification part, const IsRealizable& is_realizable) {
  const auto drop_needless = [&](auto& list, const auto& may_go) {
    for (auto n = std::ssize(list); n-- > 0;) {
      auto dropped = list[static_cast<std::size_t>(n)];
      if (!may_go(dropped)) continue;
      list.erase(list.begin() + n);
      if (is_realizable(part)) list.insert(list.begin() + n, std::move(dropped));
    }
  };
  part.preferences.clear();
  drop_needless(part.goals, [&](const Goal&) { return part.goals.size() > 1; });
  drop_needless(part.rules, [&](const Rule& rule) { return !is_granted(rule, part); });
  for (Specification& piece : parts_of(part)) {
    if (piece.goals.size() == part.goals.size()) return std::move(piece);
  }
  return part;
}

std::vector<std::string> goal_conflict_names(const Specification& conflict) {
  std::vector<std::string> names;
  for (const Rule& rule : conflict.rules) {
    if (!is_granted(rule, conflict)) names.push_back(rule.name);
  }
  for (const Goal& goal : conflict.goals) names.push_back(goal.name);
  return names;
}

Diagnostics goal_conflict_diagnostics(const Specification& conflict) {
  std::vector<std::string> others = goal_conflict_names(conflict);
  others.pop_back();
  const Goal& last = conflict.goals.back();
  Diagnostics diagnostics{
      {Severity::error, last.where,
       fmt::format("goal {} cannot be met again and again{}", in_quotes(last.name),
                   others.empty() ? "" : " together with " + printable(listed(others)))}};
  for (const Rule& rule : conflict.rules) {
    if (!is_granted(rule, conflict)) diagnostics.push_back(note_at(rule));
  }
  for (const Goal& goal : std::span(conflict.goals).first(conflict.goals.size() - 1))
    diagnostics.push_back(
        {Severity::note, goal.where, fmt::format("goal {} is here", in_quotes(goal.name))});
  return diagnostics;
}

std::string goal_conflict_text(const Specification& conflict) {
  return unrealizable_text(printable(listed(goal_conflict_names(conflict))),
                           goal_conflict_names(conflict).size());
}

std::string looping_play_text(const Specification& conflict, const Context& context) {
  const RuleAutomata automata = compile_rules(conflict, context);
  const Alphabet& alphabet = *automata.alphabet;
  const UnfoldedConditions goals = unfold_goals(automata);
  const Remembering safe = remembering(
      alphabet, compose(alphabet, environment_of(automata), all_rules(automata)), goals);
  const GoalBoard board(automata, goals, safe.automaton, safe.memories);
  ensure(!board.game().wins(kInitialState), "both engines find a conflict of goals unrealizable");
  const GoalGame::Lasso lasso = board.game().lasso(kInitialState);

  std::vector<Letter> letters;
  letters.reserve(lasso.steps.size());
  for (const GoalGame::Lasso::Step& step : lasso.steps) letters.push_back(board.letter_of(step));
  Trace table(alphabet.signals(), letters);
  std::vector<std::string> notes(letters.size());
  notes.back() = fmt::format("<- and on to step {} again", lasso.loop_start + 1);
  notes[lasso.loop_start] =
      lasso.loop_start + 1 == notes.size() ? "<- for ever" : "<- the loop starts";
  table.add_text("", std::move(notes));

  const bool has_inputs = conflict.input_count() > 0;
  return fmt::format(
      "\n{}, as {}:\n\n{}\nIf {} for ever, {} is not met again{}.\n",
      has_inputs ? "The environment wins against any outputs that keep the rules"
                 : "Every run that keeps the rules misses a goal",
      has_inputs ? "it does here" : "this one does", table.excerpt(),
      loop_text(lasso.loop_start, letters.size()), printable(conflict.goals[lasso.goal].name),
      conflict.promises.empty()
          ? ""
          : ", and the environment keeps " + printable(listed(goal_names(conflict.promises))));
}

std::string goal_remedy_text(const Specification& conflict) {
  std::vector<std::string> inputs;
  for (const Signal& signal : std::span(conflict.signals).first(conflict.input_count()))
    inputs.push_back(signal.name);
  return fmt::format(
      "\nLoosen or drop {}{}.\n",
      goal_conflict_names(conflict).size() == 1 ? "this goal" : "one of these",
      inputs.empty() ? ""
                     : ", or say what the environment does again and again, in a\npromise on " +
                           printable(listed(inputs)) + ": 'assume NAME: always eventually ...'");
}

void warn_of_blocked_promises(const Specification& part, const IsRealizable& is_realizable,
                              Diagnostics& warnings) {
  if (part.goals.empty() || part.promises.empty()) return;
  Specification hopeless = part;
  hopeless.goals = {{.where = part.goals[0].where, .met = constant_term(0)}};
  // Rules only take choices from the shield, and mostly it cannot do it even without them.
  Specification unruled = hopeless;
  std::erase_if(unruled.rules, [&](const Rule& rule) { return !is_granted(rule, part); });
  if (!is_realizable(unruled) || !is_realizable(hopeless)) return;
  warnings.push_back(
      {Severity::warning, part.promises[0].where,
       fmt::format("some outputs keep the environment from keeping {}; a shield may wait for that "
                   "for ever, and then meets no goal",
                   printable(listed(goal_names(part.promises))))});
}

}  // namespace shieldsynth
