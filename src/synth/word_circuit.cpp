#include "word_circuit.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "shieldsynth/correct/turns.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

std::size_t place_of_signal(const Specification& part, const std::string& name) {
  return static_cast<std::size_t>(std::ranges::find(part.signals, name, &Signal::name) -
                                  part.signals.begin());
}

/// Where a vehicle is before the step.
std::optional<ir::Id> whereabouts(const Specification& part, const Observers& observers,
                                  std::size_t vehicle, ir::Builder& builder) {
  const Signal& signal = part.signals[vehicle];
  if (signal.at) {
    const ir::Id position = observers.sent[place_of_signal(part, *signal.at)];
    return ir::Numbers(builder).code(value_of_code(builder, signal.type, position),
                                     signal.type.width());
  }
  const std::vector<ir::Register>& registers = builder.module().registers;
  const auto copy = std::ranges::find(registers, observers.sent[vehicle], &ir::Register::next);
  return copy == registers.end() ? std::nullopt : std::optional(copy->present);
}

/// Compares a held word beside its multiplexer, and not behind it.
ir::Id is_changed(ir::Builder& builder, ir::Id chosen, ir::Id design) {
  const ir::Word word = builder.module()[chosen];
  if (word.op != ir::Op::select || word.operands[2] != design) {
    return builder.invert(builder.equal(chosen, design));
  }
  return builder.both(word.operands[0], builder.invert(builder.equal(word.operands[1], design)));
}

}  // namespace

OutputChoice choice_of_outputs(const Specification& part, const Observers& observers,
                               ir::Builder& builder) {
  OutputChoice choice{.preferences = observers.preferences};
  for (std::size_t i = part.input_count(); i < part.signals.size(); ++i) {
    choice.outputs.push_back({&part.signals[i], observers.design[i], observers.sent[i]});
    if (part.signals[i].type.map)
      choice.outputs.back().previous = whereabouts(part, observers, i, builder);
  }
  for (const std::string& name : part.priority)
    choice.priority.push_back(place_of_signal(part, name) - part.input_count());
  return choice;
}

std::vector<GoalWords> demand_goals(const Specification& part, const Observers& observers,
                                    std::span<const ir::Id> serving, ir::Id lapsed,
                                    ir::Builder& builder, OutputChoice& choice) {
  std::vector<GoalWords> goals = Turns(builder, part.goals).close(observers.goals, {}, lapsed);
  for (std::size_t i = 0; i < goals.size(); ++i)
    choice.demands.push_back(builder.implies(goals[i].served, serving[i]));
  return goals;
}

ir::Id deviates(ir::Builder& builder, const OutputChoice& choice, std::span<const ir::Id> chosen) {
  std::vector<ir::Id> changes;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const OutputChoice::Output& output = choice.outputs[i];
    changes.push_back(is_changed(builder, chosen[i], output.design));
    // Its port will be another word, which heeds the reset.
    if (output.signal->safe) builder.named(chosen[i], output.signal->name + "_sent");
  }
  return builder.any(changes);
}

ShieldCircuit circuit_with_answers(const Specification& part, const Observers& observers,
                                   const ir::Module& module, const WordAnswers& answers) {
  ir::Builder result;
  ir::Copier copy(module, result);
  ShieldCircuit circuit{.input_count = part.input_count()};
  for (std::size_t i = 0; i < part.signals.size(); ++i) {
    circuit.corrected.push_back(
        result.input(part.signals[i].name, module.width(observers.sent[i])));
    copy.bind(observers.design[i], circuit.corrected[i]);
  }
  for (const ir::Id extra : answers.extras)
    copy.bind(extra, result.input(module.inputs[module[extra].index].name, 1));
  for (const ir::Register& held : module.registers) copy(held.present);
  for (const auto& [input, word] : answers.stand_ins) copy.bind(input, copy(word));
  for (std::size_t i = 0; i < answers.chosen.size(); ++i)
    circuit.corrected[circuit.input_count + i] = copy(answers.chosen[i]);
  for (std::size_t i = circuit.input_count; i < part.signals.size(); ++i) {
    copy.bind(observers.sent[i], circuit.corrected[i]);
  }
  circuit.allowed = copy(answers.allowed);
  for (const GoalWords& goal : answers.goals)
    circuit.goals.push_back(
        {copy(goal.met), copy(goal.overdue), copy(goal.served), circuit.allowed});
  circuit.misstep = copy(answers.misstep);
  for (const auto& [name, word] : answers.flags)
    circuit.flags.push_back({std::string(name), Flag::Role::status, copy(word)});
  if (answers.restart)
    circuit.restart = {copy(answers.restart->tries), copy(answers.restart->fails)};
  copy.close();
  circuit.module = std::move(result).finish();
  return swept(std::move(circuit));
}

}  // namespace shieldsynth
