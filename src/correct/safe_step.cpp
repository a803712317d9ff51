#include "shieldsynth/correct/safe_step.hpp"

#include "shieldsynth/ir/numbers.hpp"

namespace shieldsynth {

ir::Id safe_step(ir::Builder& builder, const Signal& output, ir::Id sent, ir::Id design) {
  const SignalType& type = output.type;
  if (type.kind != TypeKind::integer) {
    const ir::Id same = builder.equal(sent, design);
    const ir::Id safe = builder.constant(type.bits_of(output.safe.value()), type.width(),
                                         type.names.empty() ? "" : output.name);
    return builder.either(same, builder.equal(sent, safe));
  }
  ir::Numbers numbers(builder);
  const ir::Number answer = numbers.spelled(sent, type.is_signed());
  const ir::Number given = numbers.spelled(design, type.is_signed());
  const ir::Number safe = numbers.constant(output.safe.value());
  const ir::Id above = numbers.at_most(numbers.least(given, safe), answer);
  return builder.both(above, numbers.at_most(answer, numbers.greatest(given, safe)));
}

}  // namespace shieldsynth
