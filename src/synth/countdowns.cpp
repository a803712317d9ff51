#include "countdowns.hpp"

#include <utility>
#include <vector>

namespace shieldsynth {

std::optional<Countdown> countdown_of(ir::Builder& builder, ir::Id present) {
  constexpr std::size_t kMostBranches = 16;
  const ir::Id running = builder.invert(builder.is_value(present, 0));
  const ir::Id less = builder.subtract(present, builder.resize(running, builder.width(present)));
  Countdown found{present, running, builder.is_value(present, 1), builder.truth(false)};
  const ir::Module& module = builder.module();
  std::vector<std::pair<ir::Id, ir::Id>> branches{
      {builder.truth(true), module.registers[module[present].index].next}};
  for (std::size_t i = 0; i < branches.size(); ++i) {
    const auto [when, value] = branches[i];
    const ir::Word word = module[value];
    if (value == less) {
      found.counts = builder.either(found.counts, when);
    } else if (word.op == ir::Op::select && branches.size() < kMostBranches) {
      branches.emplace_back(builder.both(when, word.operands[0]), word.operands[1]);
      branches.emplace_back(builder.both(when, builder.invert(word.operands[0])), word.operands[2]);
    } else if (word.op != ir::Op::constant) {
      return std::nullopt;
    } else if (const Bits top = *module.constant(value); !top.is_zero()) {
      ir::Id& loads = found.loads.try_emplace(top, when).first->second;
      loads = builder.either(loads, when);
    }
  }
  return builder.is(found.counts, 0) ? std::nullopt : std::optional(found);
}

}  // namespace shieldsynth
