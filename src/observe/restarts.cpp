#include "shieldsynth/observe/restarts.hpp"

#include <algorithm>
#include <utility>

#include "observing.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {

Observers observe_as_run(const Specification& specification, const Context& context) {
  return observing::observers_of(specification, observing::Strays::anyhow, context,
                                 specification.resume);
}

std::vector<Lapse> lapses_of(const Observers& observers, std::span<const std::size_t> fallback) {
  std::vector<ir::Id> breaches;
  for (const std::size_t rule : fallback) breaches.push_back(observers.rules[rule].breach);
  const std::vector<ir::Id> kept =
      cone_of(observers.module, breaches, ir::Reach::through_registers);
  std::vector<Lapse> lapses = observers.owed;
  std::erase_if(lapses,
                [&](const Lapse& one) { return std::ranges::binary_search(kept, one.present); });
  return lapses;
}

void lapse_when(ir::Builder& builder, ir::Id restarts, std::span<const Lapse> lapses,
                std::span<ir::Id* const> words) {
  ir::Copier copy(builder.module(), builder);
  for (const auto& [present, value] : lapses) {
    const ir::Id forgotten = builder.constant(value, builder.width(present));
    copy.bind(present, builder.select(restarts, forgotten, present));
  }
  copy.bind(restarts, restarts);
  for (ir::Id* word : words) *word = copy(*word);
  for (const ir::Register& held : builder.module().registers)
    builder.set_next(held.present, copy(held.next));
}

Observers with_restart_input(Observers observers, std::span<const std::size_t> fallback) {
  const std::vector<Lapse> lapses = lapses_of(observers, fallback);
  ir::Builder builder(std::move(observers.module));
  lapse_when(builder, builder.input("restarts", 1), lapses, observing::results_of(observers));
  observers.module = std::move(builder).finish();
  return observers;
}

}  // namespace shieldsynth
