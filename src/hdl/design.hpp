// A flattened Verilog module as three-valued logic, with its ports, registers and assertions.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic.hpp"

namespace shieldsynth::hdl {

/// A net, a variable or a memory. Its bits are nets with successive numbers, tagged with its index.
struct Wire {
  std::string_view name;  ///< Starts with `\` if it is the author's, and with `$` if Yosys's.
  Place place;
  Bit first = kZero;
  std::size_t width = 0;
  bool temporary = false;
  bool procedural = false;  ///< A block with no clock assigns to it.

  [[nodiscard]] bool is_authors() const { return name.starts_with('\\'); }
  [[nodiscard]] std::string_view plain_name() const { return name.substr(is_authors() ? 1 : 0); }
  [[nodiscard]] Bit bit(std::size_t n) const { return first + static_cast<Bit>(2 * n); }
};

enum class Driver : std::uint8_t { none, continuous, block };

/// One bit.
struct Register {
  Bit net = kZero;
  Bit held = kZero;  ///< A leaf.
  Bit next = kZero;
  std::optional<bool> initial;
};

struct Assertion {
  std::string_view label;  ///< Or empty.
  Place place;
  bool assumed = false;
  Bit fails = kZero;  ///< In the cycle whose values break it, also if a clock edge checks it.
};

struct Design {
  explicit Design(const Context& context) : logic(context) {}

  [[nodiscard]] const Wire& wire_of(Bit net) const { return wires[logic.node(net).low]; }
  /// `name`, or `name[n]` with `n` counted from the lowest bit.
  [[nodiscard]] std::string name_of(Bit net) const;
  /// The leaf of the input of this name, if that has one bit.
  [[nodiscard]] std::optional<Bit> input_named(std::string_view name) const;

  Logic logic;
  std::vector<Wire> wires;
  std::vector<Driver> drivers;  ///< By the node of a net.
  Word inputs;                  ///< Nets whose sources are leaves, in the order of the ports.
  Word outputs;
  std::vector<Register> registers;
  std::vector<Assertion> assertions;
};

/// `rtlil` is one module as Yosys parsed it, before any pass has chosen a value for an x; it must
/// outlive the design. A step is a cycle of the input `clock`. Throws `Flaw`.
Design read_design(std::string_view rtlil, const std::string& clock, const Context& context);

}  // namespace shieldsynth::hdl
