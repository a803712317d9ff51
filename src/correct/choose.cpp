#include "shieldsynth/correct/choose.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "keys.hpp"
#include "methods.hpp"
#include "moves.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/correct/safe_step.hpp"
#include "sketch.hpp"

namespace shieldsynth {
namespace correcting {
namespace {

/// Of paths: a few seconds.
constexpr std::size_t kMostSteps = 10'000'000;
constexpr std::size_t kStepsPerGate = 4;
constexpr std::size_t kGatesPerCase = 40;
/// A case with values for all outputs leaves nothing to solve, so there may be more of those.
constexpr std::size_t kWholeCasesPerCase = 64;
/// Of all levels of splitting together.
constexpr std::size_t kMostCases = 128;

class Chooser {
 public:
  Chooser(Workshop& shop, const CorrectionMethods& methods) : shop_(shop), methods_(methods) {}

  /// `cases` is how many ways the task may still be split.
  std::optional<Answer> solve(const Task& task, std::size_t cases) {
    Answer all;
    for (const Task& group : groups_of(shop_, task)) {
      std::optional<Answer> answer = solve_group(group, cases);
      if (!answer) {
        too_hard = group.outputs;
        return std::nullopt;
      }
      all.merge(*answer);
    }
    return all;
  }

  Outputs too_hard;

 private:
  std::optional<Answer> solve_group(const Task& task, std::size_t cases) {
    if (auto answer = by_moves(task, cases)) return answer;
    if (methods_.bounds) {
      if (auto answer = by_bounds(shop_, task)) return answer;
    }
    std::vector<std::vector<Answer>> lists;
    if (methods_.cases) lists = case_lists(shop_, task, cases);
    // Where cases are at hand, diagrams are only worth making for what may come out short.
    const bool takes_diagrams = lists.empty() || !has_large_table(task);
    std::optional<Answer> best;
    const auto offer = [&](std::optional<Answer> answer) {
      if (answer && (!best || size_of(*answer) < size_of(*best))) best = std::move(answer);
    };
    if (methods_.logic && takes_diagrams) {
      const std::optional<LogicAnswer> logic = by_logic(shop_, task, !lists.empty());
      if (logic && logic->is_short) return logic->answer;
      if (logic) offer(logic->answer);
    }
    for (const auto& list : lists) offer(by_cases(task, list, cases));
    std::optional<std::vector<Answer>> whole;
    if (methods_.cases) {
      if (methods_.bounds) offer(by_alternatives(shop_, task, cases));
      offer(by_untying(task, cases));
      whole = whole_cases(shop_, task, cases * kWholeCasesPerCase);
    }
    if (whole && whole->size() <= cases) offer(best_of(shop_, task, *whole));
    if (best && !takes_diagrams) return best;
    // A longer search would not give the smaller circuit.
    const std::size_t rival = best    ? size_of(*best)
                              : whole ? kGatesPerCase * whole->size()
                                      : kMostSteps;
    offer(by_paths(shop_, task, std::min(rival * kStepsPerGate, kMostSteps)));
    if (!best && whole) return best_of(shop_, task, *whole);
    return best;
  }

  /// A case for each move of the first vehicle that has them.
  std::optional<Answer> by_moves(const Task& task, std::size_t cases) {
    for (const std::size_t output : task.outputs) {
      const auto moves = shop_.moves.find(output);
      if (moves == shop_.moves.end() || moves->second.waypoints.size() > cases) continue;
      std::vector<Answer> list;
      for (const ir::Id waypoint : moves->second.waypoints) list.push_back({{output, waypoint}});
      std::optional<Answer> answer = by_cases(task, std::move(list), cases);
      if (!answer || task.outputs.size() > 1) return answer;
      // The distances say as much, but so a proof need not look into their tables.
      const ir::Id design = shop_.output(output).design;
      const ir::Id is_right = shop_.all_at(task.demands, {{output, design}});
      return Answer{{output, shop_.builder.select(is_right, design, answer->at(output))}};
    }
    return std::nullopt;
  }

  bool has_large_table(const Task& task) {
    constexpr std::size_t kFewBranches = 200;
    const ir::Module& module = shop_.module();
    return std::ranges::any_of(shop_.open_cone(task.demands), [&](ir::Id id) {
      return module[id].op == ir::Op::table &&
             module.tables[module[id].index]->branches.size() > kFewBranches;
    });
  }

  std::optional<Answer> by_cases(const Task& task, std::vector<Answer> list, std::size_t cases) {
    Outputs hubs;
    for (const auto& entry : list.at(0)) hubs.push_back(entry.first);
    for (Answer& one : list) {
      Task rest{task.outputs, shop_.clauses(shop_.at(task.demands, one)),
                shop_.at(task.wishes, one), task.known};
      std::erase_if(rest.outputs, [&](std::size_t output) { return one.contains(output); });
      std::optional<Answer> answer = solve(rest, cases / list.size());
      if (!answer) return std::nullopt;
      one.merge(*answer);
    }
    Answer best = best_of(shop_, task, list);
    if (!methods_.logic || shop_.moves.contains(hubs[0])) return best;
    std::optional<Answer> plainer = by_hubs(shop_, task, hubs, list);
    return plainer && size_of(*plainer) < size_of(best) ? plainer : best;
  }

  std::optional<Answer> by_untying(const Task& task, std::size_t cases) {
    // Each way has a distance for each output, so more are seldom smaller than paths.
    constexpr std::size_t kMostWays = 16;
    const auto is_wide = [&](std::size_t output) { return is_wide_word(shop_.type(output)); };
    if (std::ranges::count_if(task.outputs, is_wide) < 2) return std::nullopt;
    const std::vector<Task> ways = untied(shop_, task, std::min(cases, kMostWays));
    std::vector<Answer> answers;
    for (const Task& way : ways) {
      std::optional<Answer> answer = solve(way, cases / ways.size());
      if (!answer) return std::nullopt;
      answers.push_back(std::move(*answer));
    }
    return ways.empty() ? std::nullopt : std::optional(best_of(shop_, task, answers));
  }

  [[nodiscard]] std::size_t size_of(const Answer& answer) const {
    Words words;
    for (const auto& entry : answer) words.push_back(entry.second);
    return shop_.gates(words);
  }

  Workshop& shop_;
  const CorrectionMethods& methods_;
};

/// Whether it is plain that a design which misses the preference is wrong anyway.
bool spares_right_designs(Workshop& shop, const Task& whole, ir::Id preference) {
  constexpr std::size_t kSteps = 100'000;
  Task task{shop.reads(preference), {shop.builder.invert(preference)}, {}, whole.known};
  for (const ir::Id demand : whole.demands) {
    if (std::ranges::includes(task.outputs, shop.reads(demand))) task.demands.push_back(demand);
  }
  for (const std::size_t output : task.outputs) {
    task.demands.push_back(
        shop.builder.equal(shop.output(output).sent, shop.output(output).design));
  }
  try {
    Functions functions(shop.context, kSteps);
    Sketch sketch(shop, task, functions);
    const Node allowed = sketch.allowed();
    return functions.both(allowed, sketch.care()) == kFalse;
  } catch (const OverBudget&) {
    return false;
  }
}

Task whole_task(Workshop& shop) {
  const OutputChoice& choice = shop.choice;
  Task task{
      Outputs(choice.outputs.size()), shop.clauses(choice.demands), {}, shop.clauses(choice.known)};
  std::iota(task.outputs.begin(), task.outputs.end(), 0);
  Answer design;
  for (const std::size_t output : task.outputs) design[output] = shop.output(output).design;
  for (const ir::Id preference : choice.preferences) {
    if (shop.builder.is(shop.all_at({&preference, 1}, design), 1) ||
        spares_right_designs(shop, task, preference)) {
      task.wishes.push_back(preference);
    } else {
      const ir::Id is_right =
          shop.builder.named(shop.all_at(task.demands, design), "design_is_right");
      task.wishes.push_back(shop.builder.either(preference, is_right));
    }
  }
  for (const std::size_t output : task.outputs) {
    const OutputChoice::Output& one = shop.output(output);
    if (!one.signal->safe) continue;
    task.wishes.push_back(safe_step(shop.builder, *one.signal, one.sent, one.design));
    shop.safe_steps.insert(task.wishes.back());
  }
  return task;
}

}  // namespace
}  // namespace correcting

std::vector<ir::Id> choose_outputs(ir::Builder& builder, const OutputChoice& choice,
                                   const Context& context, const CorrectionMethods& methods) {
  correcting::Workshop shop(builder, choice, context);
  correcting::Chooser chooser(shop, methods);
  const correcting::Task whole = correcting::whole_task(shop);
  for (const std::size_t output : methods.cases ? whole.outputs : correcting::Outputs()) {
    if (auto moves = moves_of(shop, whole, output)) shop.moves[output] = std::move(*moves);
  }
  const auto answer = chooser.solve(whole, correcting::kMostCases);
  if (!answer) {
    std::vector<std::string> names;
    for (const std::size_t output : chooser.too_hard) {
      names.push_back(in_quotes(choice.outputs[output].signal->name));
    }
    context.refuse(fmt::format(
        "the circuit that finds the nearest correction of {} is too large; use narrower types, or "
        "fewer rules that tie outputs together",
        fmt::join(names, ", ")));
  }
  std::vector<ir::Id> words;
  for (const auto& entry : *answer) words.push_back(entry.second);
  return words;
}

}  // namespace shieldsynth
