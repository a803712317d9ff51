#include "logic.hpp"

#include <utility>

namespace shieldsynth::hdl {
namespace {

constexpr std::size_t kMaxLogicNodes = 200'000'000;

}  // namespace

Logic::Logic(Context context)
    : context_(std::move(context)), nodes_{{Kind::zero}, {Kind::unknown}} {}

Bit Logic::add(const Node& made) {
  if (nodes_.size() % 65536 == 0) {
    context_.check(nodes_.size());
    if (nodes_.size() > kMaxLogicNodes) context_.refuse("the module has too many gates");
  }
  nodes_.push_back(made);
  return static_cast<Bit>(2 * (nodes_.size() - 1));
}

Bit Logic::flaw(Flaw reason) {
  flaws_.push_back(std::move(reason));
  return add({Kind::flaw, kZero, kZero, static_cast<Bit>(flaws_.size() - 1)});
}

Bit Logic::choice(Bit select, Bit high, Bit low) {
  if (select == kOne || high == low) return high;
  if (select == kZero) return low;
  if (high <= kOne && low <= kOne) return high == kOne ? select : negated(select);
  return add({Kind::choice, select, high, low});
}

Bit Logic::any(std::span<const Bit> bits) {
  Bit result = kZero;
  for (const Bit bit : bits) result = either(bit, result);
  return result;
}

Bit Logic::doubt(std::span<const Bit> bits) {
  Bit result = kZero;
  for (const Bit bit : bits) {
    if (bit > kOne) result = either(add({Kind::doubt, bit}), result);
  }
  return result;
}

Bit Logic::origin(Bit bit) const {
  for (std::size_t steps = 0; node(bit).kind == Kind::net && steps < size(); ++steps) {
    bit = node(bit).high ^ (bit & 1U);
  }
  return bit;
}

}  // namespace shieldsynth::hdl
