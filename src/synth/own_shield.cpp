#include "own_shield.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "shieldsynth/base/hash.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth {
namespace {

/// Random inputs soon run into a deadline, which a game takes a round for each step to find.
bool holds_by_chance(const ir::Module& module, ir::Id alarm) {
  constexpr int kSteps = 2'000;
  ir::Interpreter run(module);
  Values inputs(module.inputs.size());
  std::uint64_t draws = 0;
  for (int step = 0; step < kSteps; ++step, run.advance()) {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      inputs[i] = Bits(mix(++draws)).slice(0, module.width(module.inputs[i].value));
    run.evaluate(inputs);
    if (run.holds(alarm)) return true;
  }
  return false;
}

/// Whether some inputs can make `alarm` 1. That is a game in which the shield has no say.
bool can_ever_hold(const ir::Module& from, ir::Id alarm, const Context& context) {
  Specification question;
  ir::Builder builder;
  ir::Copier copy(from, builder);
  for (const ir::Input& input : from.inputs) {
    const unsigned width = from.width(input.value);
    const std::string name = "in" + std::to_string(question.signals.size());
    question.signals.push_back({.name = name, .type = SignalType::bits(width)});
    copy.bind(input.value, builder.input(name, width));
  }
  const ir::Id breach = copy(alarm);
  copy.close();
  const auto module = std::make_shared<const ir::Module>(std::move(builder).finish());
  question.rules.push_back(
      {.name = "waiting", .body = std::make_shared<const RuleBody>(CircuitRule{module, breach})});
  const Observers observers = observe(question, context);
  return !RuleGames(question, observers, context).can_keep({0});
}

}  // namespace

/// `allowed` is a conjunction over the parts. This gives the conjuncts that read the command.
ir::Id OwnShields::share_of_allowed(ir::Id command) {
  const ir::Module& module = circuit_.module;
  std::vector<bool> reads(module.words.size());
  for (std::uint32_t id = 0; id < module.words.size(); ++id) {
    reads[id] = id == command ||
                std::ranges::any_of(module.words[id].operands, [&](ir::Id a) { return reads[a]; });
  }
  std::vector<ir::Id> share;
  for (std::vector pending{circuit_.allowed}; !pending.empty();) {
    const ir::Id id = pending.back();
    pending.pop_back();
    if (!reads[id]) continue;
    reads[id] = false;
    const ir::Word& word = module[id];
    if (word.op == ir::Op::bit_and) {
      pending.insert(pending.end(), word.operands.begin(), word.operands.end());
    } else {
      share.push_back(id);
    }
  }
  return builder_.all(share);
}

OwnShields::Vehicle OwnShields::add(const Signal& vehicle, std::size_t signal, bool is_sole) {
  const ir::Id command = circuit_.module.inputs[signal].value;
  const ir::Id place =
      builder_.add_register({.name = vehicle.name + "_place",
                             .about = "Where the vehicles of a fleet are.",
                             .initial = vehicle.type.bits_of(vehicle.from.value())},
                            vehicle.type.width());
  // The first spares the table of corrections, which is far the largest.
  return {
      signal, command, place,
      is_sole ? share_of_allowed(command) : builder_.equal(circuit_.corrected[signal], command)};
}

ir::Id OwnShields::passes(const Vehicle& vehicle, ir::Id waypoint) {
  ir::Copier copy(builder_.module(), builder_);
  copy.keep_names(false);
  copy.bind(vehicle.command, waypoint);
  return copy(vehicle.passes);
}

ShieldCircuit OwnShields::commanded(std::span<const Vehicle> vehicles,
                                    std::span<const ir::Id> waypoints) {
  ir::Copier copy(builder_.module(), builder_);
  for (std::size_t i = 0; i < vehicles.size(); ++i) {
    copy.bind(vehicles[i].command, waypoints[i]);
    builder_.set_next(vehicles[i].place, waypoints[i]);
    const ir::Id corrected = circuit_.corrected[vehicles[i].signal];
    const ir::Op op = circuit_.module[corrected].op;
    // A word that others may share, or that is part of another, stays as it is.
    if (op == ir::Op::table || op == ir::Op::concat) copy.bind(corrected, waypoints[i]);
  }
  for (const ir::Register& held : circuit_.module.registers)
    builder_.set_next(held.present, copy(held.next));
  ShieldCircuit result = circuit_;
  for (ir::Id* word : words_of(result)) *word = copy(*word);
  for (std::size_t i = 0; i < vehicles.size(); ++i)
    result.corrected[vehicles[i].signal] = waypoints[i];
  return result;
}

bool may_always_wait(const Specification& part, const ShieldCircuit& circuit, std::size_t signal,
                     const Context& context) {
  ir::Builder builder(circuit.module);
  OwnShields own(circuit, builder);
  const OwnShields::Vehicle vehicle = own.add(part.signals[signal], signal, has_one_output(part));
  ir::Id is_pushed = builder.invert(own.passes(vehicle, vehicle.place));
  const ir::Id waypoint = builder.select(vehicle.passes, vehicle.command, vehicle.place);
  own.commanded({&vehicle, 1}, {&waypoint, 1});
  if (circuit.module.inputs.size() > part.signals.size()) {
    // Another part's assumption stays broken, so a run in which that input falls does not count.
    const ir::Id elsewhere = circuit.module.inputs.back().value;
    const ir::Id has_risen = builder.add_register({.name = "has_risen"}, 1);
    const ir::Id had_fallen = builder.add_register({.name = "had_fallen"}, 1);
    const ir::Id has_fallen =
        builder.either(had_fallen, builder.both(has_risen, builder.invert(elsewhere)));
    builder.set_next(has_risen, elsewhere);
    builder.set_next(had_fallen, has_fallen);
    is_pushed = builder.both(is_pushed, builder.invert(has_fallen));
  }
  const ir::Module module = ir::swept(builder.module(), std::array{&is_pushed});
  return !holds_by_chance(module, is_pushed) && !can_ever_hold(module, is_pushed, context);
}

}  // namespace shieldsynth
