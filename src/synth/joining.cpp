#include "joining.hpp"

#include <deque>
#include <unordered_map>

#include "renaming.hpp"
#include "resuming_part.hpp"
#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {
namespace {

class Joiner {
 public:
  Joiner(const Specification& specification, const Context& context)
      : specification_(specification), context_(context) {
    for (const Signal& signal : specification.signals) {
      const ir::Id port = builder_.input(signal.name, signal.type.width());
      words_[signal.name] = {port, port};
    }
    for (const Goal& goal : specification.goals) goals_.emplace(goal.name, goals_.size());
    circuit_.goals.resize(goals_.size());
    for (const FaultLatch& latch : specification.latches) {
      const std::string until = latch.until ? " until " + *latch.until : "";
      const ir::Id set = builder_.add_register(
          {latch.name + "_latch", "latch " + latch.name + until, "there has been a misstep"}, 1);
      words_[latch.name] = {set, set};
      circuit_.flags.push_back({latch.name, Flag::Role::latch, set});
    }
  }

  ShieldCircuit join(std::span<const PlacedPart> parts, const SynthesisOptions& options) && {
    std::deque<ir::Copier> copiers;
    for (const PlacedPart& placed : parts)
      open(placed, copiers.emplace_back(placed.circuit->module, builder_));
    const auto of_each = [&](const auto& word_of) {
      std::vector<ir::Id> words;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (const std::optional<ir::Id> word = word_of(*parts[i].circuit))
          words.push_back(copiers[i](*word));
      }
      return words;
    };
    const auto in_any = [&](std::string_view flag) {
      return builder_.any(of_each([&](const ShieldCircuit& one) { return one.status(flag); }));
    };
    const std::vector<ir::Id> news = resumes(specification_)
                                         ? std::vector{in_any(kBreach), in_any(kCannotRestart)}
                                         : std::vector{in_any(kAssumptionBroken)};
    for (std::size_t i = 0; i < parts.size(); ++i) add_answers(parts[i], news, copiers[i]);

    circuit_.allowed = builder_.all(of_each([](const ShieldCircuit& one) { return one.allowed; }));
    if (options.status_flags || !specification_.latches.empty()) {
      add_latches(circuit_.misstep.emplace(
          builder_.any(of_each([](const ShieldCircuit& one) { return one.misstep; }))));
    }
    for (const std::string_view flag : {kDeviating, kRecovering, kAssumptionBroken}) {
      if (!options.status_flags ||
          (flag == kAssumptionBroken && specification_.assumptions.empty()))
        continue;
      circuit_.flags.push_back({std::string(flag), Flag::Role::status, in_any(flag)});
    }
    for (ir::Copier& copy : copiers) copy.close();
    if (options.rule_flags)
      add_rule_flags(parts, circuit_.restart ? circuit_.restart->tries : builder_.truth(false));

    circuit_.input_count = specification_.input_count();
    for (const Signal& signal : specification_.signals) {
      circuit_.corrected.push_back(words_.at(signal.name).sent);
    }
    circuit_.module = std::move(builder_).finish();
    return with_twins_merged(std::move(circuit_));
  }

 private:
  struct SignalWords {
    ir::Id given{};
    ir::Id sent{};
  };

  void open(const PlacedPart& placed, ir::Copier& copy) {
    const ir::Module& module = placed.circuit->module;
    if (placed.part != placed.model) copy.rename_by(Renaming(*placed.model, *placed.part));
    for (std::size_t i = 0; i < placed.part->signals.size(); ++i) {
      copy.bind(module.inputs[i].value, words_.at(placed.part->signals[i].name).given);
    }
    for (const ir::Register& held : module.registers) copy(held.present);
  }

  /// `news` are for the inputs that follow the signals.
  void add_answers(const PlacedPart& placed, std::span<const ir::Id> news, ir::Copier& copy) {
    context_.check();
    const ir::Module& module = placed.circuit->module;
    const std::vector<Signal>& signals = placed.part->signals;
    for (std::size_t i = signals.size(); i < module.inputs.size(); ++i)
      copy.bind(module.inputs[i].value, news[i - signals.size()]);
    for (std::uint32_t word = 0; word < module.words.size(); ++word) copy(ir::Id{word});
    if (const auto& own = placed.circuit->restart)
      circuit_.restart = {copy(own->tries), copy(own->fails)};
    for (std::size_t i = placed.circuit->input_count; i < signals.size(); ++i) {
      const ir::Id sent = words_.at(signals[i].name).sent = copy(placed.circuit->corrected[i]);
      // Its port has another word, which is the safe value in reset.
      if (signals[i].safe) builder_.named(sent, signals[i].name + "_sent");
    }
    for (std::size_t i = 0; i < placed.part->goals.size(); ++i) {
      const auto [met, overdue, served, allowed] = placed.circuit->goals[i];
      circuit_.goals[goals_.at(placed.part->goals[i].name)] = {copy(met), copy(overdue),
                                                               copy(served), copy(allowed)};
    }
  }

  void add_latches(ir::Id misstep) {
    for (const FaultLatch& latch : specification_.latches) {
      const ir::Id set = words_.at(latch.name).given;
      const ir::Id cleared = latch.until ? words_.at(*latch.until).given : builder_.truth(false);
      builder_.set_next(set,
                        builder_.both(builder_.invert(cleared), builder_.either(set, misstep)));
    }
  }

  void add_rule_flags(std::span<const PlacedPart> parts, ir::Id restarts) {
    std::unordered_map<std::string_view, ir::Id> breaks;
    for (const PlacedPart& placed : parts) {
      const Specification& part = *placed.part;
      const Observers observers =
          with_restart_input(observe_as_run(part, context_), placed.fallback);
      ir::Copier as_sent(observers.module, builder_);
      ir::Copier as_given(observers.module, builder_);
      ir::Copier as_read(observers.module, builder_);
      for (ir::Copier* copy : {&as_sent, &as_given, &as_read})
        copy->bind(observers.module.inputs.back().value, restarts);
      for (std::size_t i = 0; i < part.signals.size(); ++i) {
        const Signal& signal = part.signals[i];
        const SignalWords words = words_.at(signal.name);
        const ir::Number nearest = value_of_code(builder_, signal.type, words.given);
        as_sent.bind(observers.design[i], words.given);
        as_sent.bind(observers.sent[i], words.sent);
        as_given.bind(observers.sent[i], words.given);
        as_read.bind(observers.sent[i],
                     signal.is_output() ? ir::Numbers(builder_).code(nearest, signal.type.width())
                                        : words.given);
      }
      for (ir::Copier* copy : {&as_given, &as_read}) {
        copy->keep_names(false);
        for (const ir::Register& held : observers.module.registers)
          copy->bind(held.present, as_sent(held.present));
      }
      as_sent.close();
      for (std::size_t i = 0; i < part.rules.size(); ++i) {
        const auto* valid = std::get_if<ValidCodes>(part.rules[i].body.get());
        ir::Copier& copy = valid != nullptr && words_.contains(valid->name) ? as_given : as_read;
        breaks[part.rules[i].name] = copy(observers.rules[i].breach);
      }
    }
    for (const Rule& rule : specification_.rules) {
      circuit_.flags.push_back({rule_flag_name(rule.name), Flag::Role::rule, breaks.at(rule.name)});
    }
  }

  const Specification& specification_;
  const Context& context_;
  ir::Builder builder_;
  ShieldCircuit circuit_;
  std::unordered_map<std::string_view, SignalWords> words_;
  std::unordered_map<std::string_view, std::size_t> goals_;
};

}  // namespace

ShieldCircuit joined(const Specification& specification, std::span<const PlacedPart> parts,
                     const SynthesisOptions& options, const Context& context) {
  return Joiner(specification, context).join(parts, options);
}

}  // namespace shieldsynth
