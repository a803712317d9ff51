// The circuit of a symbolic part: its observers, the tests of the winning region, and the
// correction.
#include <algorithm>

#include "shieldsynth/correct/choose.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/symbolic/game.hpp"
#include "shieldsynth/synth/shared_counters.hpp"
#include "solved_part.hpp"

namespace shieldsynth {
namespace {

class SymbolicAssembler {
 public:
  SymbolicAssembler(const Specification& part, const Observers& observers, GameSolution solution)
      : part_(part),
        observers_(observers),
        builder_(std::move(solution.module)),
        solution_(std::move(solution)),
        broken_(builder_.truth(false)) {}

  ShieldCircuit assemble(bool others_assume, const Context& context) {
    if (!part_.assumptions.empty()) watch_assumptions(others_assume);
    const OutputChoice choice = choice_of_outputs();
    const std::vector<ir::Id> chosen = choose_outputs(builder_, choice, context);

    ir::Copier as_designed(builder_.module(), builder_);
    as_designed.keep_names(false);
    std::vector<ir::Id> changes;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      as_designed.bind(choice.outputs[i].sent, choice.outputs[i].design);
      changes.push_back(differs(chosen[i], choice.outputs[i].design));
      // Its port will be another word, which heeds the reset.
      if (choice.outputs[i].signal->safe)
        builder_.named(chosen[i], choice.outputs[i].signal->name + "_sent");
    }
    const ir::Id deviating = builder_.any(changes);
    return with_answers(chosen, as_designed(builder_.all(choice.demands)), deviating);
  }

 private:
  /// Compares a held word beside its multiplexer, and not behind it.
  ir::Id differs(ir::Id chosen, ir::Id design) {
    const ir::Word word = builder_.module()[chosen];
    if (word.op != ir::Op::select || word.operands[2] != design) {
      return builder_.invert(builder_.equal(chosen, design));
    }
    return builder_.both(word.operands[0],
                         builder_.invert(builder_.equal(word.operands[1], design)));
  }

  void watch_assumptions(bool others_assume) {
    const ir::Id earlier = builder_.add_register(
        {.name = "was_broken", .holds = "an assumption was broken in an earlier step"}, 1);
    broken_ = own_broken_.emplace(builder_.either(earlier, solution_.illegal));
    builder_.set_next(earlier, broken_);
    if (others_assume)
      broken_ = builder_.either(broken_, elsewhere_.emplace(builder_.input("", 1)));
    builder_.named(broken_, "falls_back");
  }

  OutputChoice choice_of_outputs() {
    OutputChoice choice{.preferences = observers_.preferences};
    for (std::size_t i = part_.input_count(); i < part_.signals.size(); ++i) {
      choice.outputs.push_back({&part_.signals[i], observers_.design[i], observers_.sent[i]});
      if (part_.signals[i].type.map) choice.outputs.back().previous = last_value_of(i);
    }
    for (const std::string& name : part_.priority) {
      const auto signal = std::ranges::find(part_.signals, name, &Signal::name);
      choice.priority.push_back(signal - part_.signals.begin() - part_.input_count());
    }
    for (std::size_t rule = 0; rule < observers_.rules.size(); ++rule) {
      const ir::Id kept = builder_.invert(observers_.rules[rule].breach);
      const bool lasts = std::ranges::binary_search(solution_.fallback_rules, rule);
      choice.demands.push_back(lasts ? kept : builder_.either(broken_, kept));
    }
    add_region(solution_.region, builder_.invert(broken_), choice);
    if (own_broken_) add_region(solution_.fallback, broken_, choice);
    return choice;
  }

  [[nodiscard]] std::optional<ir::Id> last_value_of(std::size_t signal) const {
    const std::vector<ir::Register>& registers = builder_.module().registers;
    const auto copy = std::ranges::find(registers, observers_.sent[signal], &ir::Register::next);
    return copy == registers.end() ? std::nullopt : std::optional(copy->present);
  }

  void add_region(const WinningRegion& region, ir::Id applies, OutputChoice& choice) {
    ir::Copier a_step_on(builder_.module(), builder_);
    a_step_on.keep_names(false);
    for (const ir::Register& held : builder_.module().registers)
      a_step_on.bind(held.present, held.next);
    for (const ir::Id test : region.tests) {
      choice.demands.push_back(builder_.implies(applies, a_step_on(test)));
    }
    for (const ir::Id fact : region.invariant)
      choice.known.push_back(builder_.implies(applies, fact));
  }

  /// A module of its own, in which the observers follow the chosen outputs.
  ShieldCircuit with_answers(const std::vector<ir::Id>& chosen, ir::Id allowed, ir::Id deviating) {
    const ir::Module& module = builder_.module();
    ir::Builder result;
    ir::Copier copy(module, result);
    ShieldCircuit circuit{.input_count = part_.input_count()};
    for (std::size_t i = 0; i < part_.signals.size(); ++i) {
      circuit.corrected.push_back(
          result.input(part_.signals[i].name, module.width(observers_.sent[i])));
      copy.bind(observers_.design[i], circuit.corrected[i]);
    }
    if (elsewhere_) copy.bind(*elsewhere_, result.input("broken_elsewhere", 1));
    for (const ir::Register& held : module.registers) copy(held.present);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      circuit.corrected[circuit.input_count + i] = copy(chosen[i]);
    for (std::size_t i = circuit.input_count; i < part_.signals.size(); ++i) {
      copy.bind(observers_.sent[i], circuit.corrected[i]);
    }
    circuit.allowed = copy(allowed);
    circuit.misstep = copy(deviating);
    for (const std::string_view flag : {kDeviating, kRecovering}) {
      circuit.flags.push_back({std::string(flag), Flag::Role::status, copy(deviating)});
    }
    if (own_broken_) {
      circuit.flags.push_back(
          {std::string(kAssumptionBroken), Flag::Role::status, copy(*own_broken_)});
    }
    copy.close();
    circuit.module = std::move(result).finish();
    return swept(std::move(circuit));
  }

  const Specification& part_;
  const Observers& observers_;
  ir::Builder builder_;
  GameSolution solution_;
  ir::Id broken_;
  std::optional<ir::Id> own_broken_;
  std::optional<ir::Id> elsewhere_;
};

}  // namespace

SolvedPart solve_part_symbolically(const Specification& part, bool others_assume,
                                   const Context& context) {
  context.begin_stage("observers");
  const Observers observers = observe(part, context);
  context.begin_stage("game");
  std::optional<GameSolution> solution = solve_symbolically(part, observers, context);
  if (!solution) return {Status::unrealizable, FailedPart{part, Engine::symbolic}};
  context.begin_stage("correction");
  SolvedPart solved{.engine = Engine::symbolic, .fallback = solution->fallback_rules};
  solved.circuit = std::make_shared<const ShieldCircuit>(with_counters_shared(
      SymbolicAssembler(part, observers, std::move(*solution)).assemble(others_assume, context),
      context));
  return solved;
}

}  // namespace shieldsynth
