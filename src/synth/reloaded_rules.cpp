#include "reloaded_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

/// Puts the measured position for `prev(loc)`.
void read_positions(Term& term, const Specification& part) {
  for (Term& operand : term.operands) read_positions(operand, part);
  if (term.op != Op::prev || term.operands[0].op != Op::signal) return;
  const auto signal = std::ranges::find(part.signals, term.operands[0].signal, &Signal::name);
  if (signal == part.signals.end()) return;
  if (const std::optional<std::string>& position = signal->at) term = signal_term(*position);
}

std::vector<Preference> memoryless_preferences(const Specification& part, const Context& context) {
  Specification own{
      .signals = part.signals, .variables = part.variables, .preferences = part.preferences};
  for (Preference& preference : own.preferences) read_positions(preference.condition, part);
  const Observers observers = observe(own, context);
  const ir::Module& module = observers.module;
  for (std::size_t i = 0; i < own.preferences.size(); ++i) {
    for (const ir::Id id : cone_of(module, {&observers.preferences[i], 1}, ir::Reach::this_step)) {
      if (module[id].op != ir::Op::state) continue;
      throw Error(Status::limit,
                  fmt::format("the preference {} looks back, and the explicit engine cannot carry "
                              "that over a restart",
                              in_quotes(own.preferences[i].name)),
                  own.preferences[i].where);
    }
  }
  return std::move(own.preferences);
}

class Reloader {
 public:
  Reloader(const Specification& part, const Observers& observers, const RestartSolution& solution)
      : part_(part),
        observers_(observers),
        solution_(solution),
        copy_(solution.module, builder_),
        first_(builder_.add_register({.name = "first_step", .initial = 1}, 1)) {
    builder_.set_next(first_, builder_.truth(false));
  }

  ReloadedRules rules(const Context& context) && {
    for (std::size_t i = 0; i < part_.input_count(); ++i) add_signal(i);
    add_registers();
    for (std::size_t i = part_.input_count(); i < part_.signals.size(); ++i) add_signal(i);
    for (const auto& [own, old] : registers_) builder_.set_next(own, copy_(old));

    std::vector<ir::Id> breaches;
    for (const Observer& rule : observers_.rules) breaches.push_back(copy_(rule.breach));
    const ir::Id leaves = builder_.invert(copy_(solution_.stays_safe));
    const ir::Id starts = builder_.both(copy_(solution_.may_start), copy_(solution_.answerable));
    const ir::Id illegal =
        builder_.select(first_, builder_.invert(starts), copy_(solution_.illegal));
    const bool may_leave = !builder_.is(leaves, 0);
    const auto module = std::make_shared<const ir::Module>(std::move(builder_).finish());
    const auto body = [&](ir::Id breach) {
      return std::make_shared<const RuleBody>(CircuitRule{module, breach});
    };

    Specification& made = result_.specification;
    for (std::size_t i = 0; i < part_.rules.size(); ++i) {
      Rule& rule = made.rules.emplace_back(part_.rules[i]);
      // The circuit reads each code as a value, and so cannot tell.
      const auto* valid = std::get_if<ValidCodes>(rule.body.get());
      if (valid == nullptr || std::ranges::count(part_.signals, valid->name, &Signal::name) == 0)
        rule = {rule.name, rule.kind, rule.text, rule.where, body(breaches[i])};
    }
    if (may_leave) {
      made.rules.push_back(
          {.name = "fallback", .text = "the fallback rules can take over", .body = body(leaves)});
    }
    made.assumptions = {{.name = "assumed", .text = "all the assumptions", .body = body(illegal)}};
    made.preferences = memoryless_preferences(part_, context);
    if (!made.preferences.empty()) made.variables = part_.variables;
    made.priority = part_.priority;
    made.sources = part_.sources;
    return std::move(result_);
  }

 private:
  ir::Id add_input(Signal signal, ir::Id source) {
    const ir::Id input = builder_.input(signal.name, signal.type.width());
    result_.specification.signals.push_back(std::move(signal));
    result_.sources.push_back(source);
    return input;
  }

  void add_signal(std::size_t index) {
    Signal signal = part_.signals[index];
    // That input says where a vehicle stays if no way leads to its command.
    const auto last = loaded_.find(observers_.sent[index]);
    if (signal.is_output() && signal.type.map && !signal.at && last != loaded_.end())
      signal.at = last->second;
    ir::Id word = add_input(signal, observers_.design[index]);
    if (signal.is_output()) {
      word = ir::Numbers(builder_).code(value_of_code(builder_, signal.type, word),
                                        signal.type.width());
    }
    copy_.bind(observers_.sent[index], word);
  }

  void add_registers() {
    const ir::Module& module = solution_.module;
    std::vector<ir::Id> roots{solution_.illegal};
    for (const Observer& rule : observers_.rules) roots.push_back(rule.breach);
    for (const ir::Id id : cone_of(module, roots, ir::Reach::through_registers)) {
      if (module[id].op != ir::Op::state) continue;
      const ir::Register& held = module.registers[module[id].index];
      const unsigned width = module.width(id);
      ir::Id present = builder_.add_register({.name = held.name, .initial = held.initial}, width);
      registers_.emplace_back(present, held.next);
      const auto lapse = std::ranges::find(solution_.lapses, id, &Lapse::present);
      if (lapse == solution_.lapses.end() || lapse->value != held.initial) {
        const Signal signal{.name = unused_name(held.name), .type = type_of(held)};
        loaded_[held.next] = signal.name;
        present = builder_.select(first_, add_input(signal, id), present);
      }
      copy_.bind(id, present);
    }
  }

  [[nodiscard]] SignalType type_of(const ir::Register& held) const {
    const auto copied = std::ranges::find(observers_.sent, held.next);
    if (copied != observers_.sent.end())
      return part_.signals[static_cast<std::size_t>(copied - observers_.sent.begin())].type;
    const unsigned width = solution_.module.width(held.present);
    return width == 1 ? SignalType() : SignalType::bits(width);
  }

  [[nodiscard]] std::string unused_name(std::string name) const {
    const auto is_taken = [&] {
      const auto has_it = [&](const ComputedVariable& one) { return one.signal.name == name; };
      return std::ranges::count(part_.signals, name, &Signal::name) > 0 ||
             std::ranges::count(result_.specification.signals, name, &Signal::name) > 0 ||
             std::ranges::any_of(part_.variables, has_it);
    };
    while (is_taken()) name += '_';
    return name;
  }

  const Specification& part_;
  const Observers& observers_;
  const RestartSolution& solution_;
  ir::Builder builder_;
  ir::Copier copy_;
  ir::Id first_;
  std::vector<std::pair<ir::Id, ir::Id>> registers_;  ///< Each new one, and its old next value.
  std::map<ir::Id, std::string> loaded_;              ///< By a register's next value: its input.
  ReloadedRules result_;
};

}  // namespace

ReloadedRules reloaded_rules(const Specification& part, const Observers& observers,
                             const RestartSolution& solution, const Context& context) {
  return Reloader(part, observers, solution).rules(context);
}

}  // namespace shieldsynth
