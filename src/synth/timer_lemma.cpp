#include "timer_lemma.hpp"

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "countdowns.hpp"
#include "plain_facts.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

/// That all plain exclusions hold, in a module that has timers.
ir::Id facts_of_timers(ir::Builder& builder, const Context& context) {
  std::vector<ir::Id> counters;
  std::map<ir::Id, ir::Id> timers;  // By the condition that it is 0.
  for (const ir::Register& held : builder.module().registers) {
    if (builder.width(held.present) == 1) continue;
    if (held.is_shared_timer) timers[builder.is_value(held.present, 0)] = held.present;
    if (held.is_shared_timer || countdown_of(builder, held.present))
      counters.push_back(held.present);
  }
  std::vector<ir::Id> facts;
  std::map<ir::Id, std::vector<ir::Id>> excluded;
  for (auto [a, b] : plain_exclusions(builder, counters, context)) {
    if (timers.contains(a)) std::swap(a, b);
    if (!timers.contains(b) || builder.module()[a].op != ir::Op::state) {
      excluded[a].push_back(b);
      continue;
    }
    // This spells out the count that the rule's own observer has, for a prover to match with it.
    const ir::Id timer = timers.at(b);
    const ir::Id count = builder.select(a, timer, builder.constant(0, builder.width(timer)));
    facts.push_back(builder.differ(a, builder.is_value(count, 0)));
  }
  for (const auto& [condition, others] : excluded) {
    facts.push_back(builder.invert(builder.both(condition, builder.any(others))));
  }
  return builder.all(facts);
}

}  // namespace

ir::Id timer_lemma(const ShieldCircuit& circuit, ir::Builder& builder,
                   std::span<const ir::Id> inputs, const Context& context) {
  const ir::Module& module = circuit.module;
  std::set<ir::Id> done;
  std::vector<ir::Id> lemmas;
  for (const ir::Register& timer : module.registers) {
    if (!timer.is_shared_timer || done.contains(timer.present)) continue;
    // All that drives this timer, on its own, so that many parts take linear time.
    ir::Builder alone;
    ir::Copier apart(module, alone);
    ir::Copier shadow(alone.module(), builder);
    apart.keep_names(false);
    for (const ir::Id id : cone_of(module, {&timer.present, 1}, ir::Reach::through_registers)) {
      done.insert(id);
      if (module[id].op != ir::Op::input) continue;
      const ir::Id input = alone.input("", module.width(id));
      apart.bind(id, input);
      shadow.bind(input, inputs[module[id].index]);
    }
    apart.add_registers({&timer.present, 1});
    apart.close();
    const ir::Id facts = facts_of_timers(alone, context);
    for (const ir::Register& held : alone.module().registers) {
      shadow.bind(held.present,
                  builder.add_register(
                      {"shadow_" + held.name,
                       "A copy of the shield's registers, for the lemma on its shared timers.", "",
                       held.initial},
                      alone.width(held.present)));
    }
    for (const ir::Register& held : alone.module().registers) {
      builder.set_next(shadow(held.present), shadow(held.next));
    }
    lemmas.push_back(shadow(facts));
  }
  return builder.all(lemmas);
}

}  // namespace shieldsynth
