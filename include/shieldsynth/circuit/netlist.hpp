// A circuit as gates: multiplexers, inverted edges and one-bit latches.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// Twice the number of a net, plus 1 if inverted. Net 0 is the constant 0; then come the bits of
/// the signals in order, then the latches, then the gates.
enum Literal : std::uint32_t {};

inline constexpr Literal kLow{0};
inline constexpr Literal kHigh{1};
constexpr Literal literal_of(std::size_t net) {
  return Literal{static_cast<std::uint32_t>(2 * net)};
}
constexpr std::uint32_t net_of(Literal literal) { return literal / 2; }
constexpr bool is_inverted(Literal literal) { return literal % 2 != 0; }
constexpr Literal inverted(Literal literal) { return Literal{literal ^ 1U}; }

/// `select ? high : low`, all of earlier nets. With `low == kLow` it is an AND gate.
struct Gate {
  Literal select;
  Literal high;
  Literal low;
  bool operator==(const Gate&) const = default;
};

/// Starts at 0.
struct Latch {
  Literal next = kLow;
};

/// A `Flag` as a gate.
struct FlagNet {
  std::string name;
  Flag::Role role = Flag::Role::status;
  Literal value = kLow;
};

struct Netlist {
  std::vector<unsigned> widths;  ///< Of each signal.
  std::vector<Latch> latches;
  std::vector<Gate> gates;

  std::vector<std::vector<Literal>> corrected;  ///< By signal, bit 0 first; empty for an input.
  std::vector<FlagNet> flags;

  [[nodiscard]] std::optional<Literal> status(std::string_view name) const;
  /// The net of a signal's bit 0. Linear in `signal`.
  [[nodiscard]] std::size_t first_net_of(std::size_t signal) const;
  [[nodiscard]] std::size_t first_latch_net() const { return first_net_of(widths.size()); }
  [[nodiscard]] std::size_t first_gate_net() const { return first_latch_net() + latches.size(); }
  /// The size in two-input AND gates, of which a multiplexer takes three.
  [[nodiscard]] std::size_t and_count() const;
};

}  // namespace shieldsynth
