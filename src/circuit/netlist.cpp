#include "shieldsynth/circuit/netlist.hpp"

#include <numeric>

namespace shieldsynth {

std::optional<Literal> Netlist::status(std::string_view name) const {
  for (const FlagNet& flag : flags) {
    if (flag.role == Flag::Role::status && flag.name == name) return flag.value;
  }
  return std::nullopt;
}

std::size_t Netlist::first_net_of(std::size_t signal) const {
  const auto before = std::span(widths).first(signal);
  return std::accumulate(before.begin(), before.end(), std::size_t{1});
}

std::size_t Netlist::and_count() const {
  std::size_t count = 0;
  for (const Gate& gate : gates) count += gate.low == kLow ? 1 : 3;
  return count;
}

}  // namespace shieldsynth
