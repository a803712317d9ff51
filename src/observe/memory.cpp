#include "memory.hpp"

#include <array>

namespace shieldsynth::observing {

void Memory::begin(std::string name, std::string about) {
  name_ = std::move(name);
  about_ = std::move(about);
}

Memory Memory::apart() const {
  Memory other(builder_, counters_);
  other.begin(name_, about_);
  return other;
}

ir::Id Memory::add_register(ir::Register held, unsigned width) {
  Bits initial = held.initial;
  added_.push_back({builder_.add_register(std::move(held), width), std::move(initial)});
  return added_.back().present;
}

ir::Id Memory::add(const std::string& role, std::string holds, unsigned width,
                   const Bits& initial) {
  return add_register({name_ + "_" + role, about_, std::move(holds), initial}, width);
}

ir::Id Memory::add_counter(std::string holds, std::uint64_t top, std::uint64_t initial) {
  counters_.push_back({add("left", std::move(holds), width_of(0, top), initial), top});
  return counters_.back().present;
}

ir::Id Memory::delayed(ir::Id bit, std::uint64_t steps) {
  if (steps == 0 || builder_.is(bit, 0)) return bit;
  if (steps == 1) {
    return copy_of(bit, 0, [&] { return add("due", "the last step asked for this one", 1); });
  }
  const auto length = static_cast<unsigned>(steps);
  const auto [entry, added] = shifts_.try_emplace({bit, steps});
  if (added) {
    entry->second = add("asked", "bit n: whether it was asked for n + 1 steps ago", length);
    builder_.set_next(entry->second, builder_.concat(std::array{
                                         bit, builder_.slice(entry->second, 0, length - 1)}));
  }
  return builder_.bit(entry->second, length - 1);
}

ir::Id Memory::lately(ir::Id bit, std::uint64_t steps, bool before) {
  if (steps == 0) return bit;
  const auto [entry, added] = windows_.try_emplace({bit, steps, before});
  if (added) {
    const ir::Id left = add_counter("steps until it is forgotten", steps, before ? steps : 0);
    const ir::Id full = count(left, steps);
    builder_.set_next(left, builder_.select(bit, full, counted_down(left)));
    entry->second = builder_.either(bit, is_running(left));
  }
  return entry->second;
}

ir::Id Memory::first_step() {
  return copy_of(builder_.truth(false), 1,
                 [&] { return add_register({.name = "first_step", .initial = 1}, 1); });
}

ir::Id Memory::counted_down(ir::Id counter) {
  return builder_.subtract(counter, builder_.resize(is_running(counter), builder_.width(counter)));
}

}  // namespace shieldsynth::observing
