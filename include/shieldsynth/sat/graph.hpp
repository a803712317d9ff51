// Gates and latches that can be added in any order.
//
// This module answers questions about such a graph and knows nothing of shields: `solver.hpp` puts
// them to a SAT solver, `lanes.hpp` simulates, and `exclusions.hpp` finds a simple invariant.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/hash.hpp"
#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth::sat {

/// A word, bit 0 first, or any other list of bits.
using Wires = std::vector<Literal>;

/// Each gate is made at most once. Net 0 is the constant 0, and every latch starts at 0.
class Graph {
 public:
  enum class Kind : std::uint8_t { constant, input, latch, gate };
  struct Net {
    Kind kind = Kind::constant;
    Gate gate{kLow, kLow, kLow};  ///< Of a latch, `high` is the next value.
    bool operator==(const Net&) const = default;
  };

  [[nodiscard]] const std::vector<Net>& nets() const { return nets_; }
  [[nodiscard]] const Wires& inputs() const { return inputs_; }
  [[nodiscard]] const Wires& latches() const { return latches_; }
  [[nodiscard]] Literal next(Literal latch) const { return nets_[net_of(latch)].gate.high; }

  Literal input();
  Wires inputs(std::size_t count);
  Literal latch();
  void set_next(Literal latch, Literal next) { nets_[net_of(latch)].gate.high = next; }

  Literal select(Literal flag, Literal high, Literal low);
  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return inverted(both(inverted(a), inverted(b))); }
  Literal but_not(Literal a, Literal b) { return both(a, inverted(b)); }
  Literal differ(Literal a, Literal b) { return select(a, inverted(b), b); }
  Literal any(Wires bits);

  // Of unsigned numbers, which may differ in width.
  Literal differ(const Wires& a, const Wires& b);
  Literal less(const Wires& a, const Wires& b);
  Wires sum(const Wires& a, const Wires& b);

  /// The nets that `roots` depend on, in order.
  [[nodiscard]] std::vector<std::uint32_t> cone(const Wires& roots, ir::Reach reach) const;

 private:
  struct GateHash {
    std::size_t operator()(const Gate& gate) const {
      return mix(pair_key(gate.select, gate.high) + mix(gate.low));
    }
  };

  Literal add(const Net& net);
  Literal add_gate(const Gate& gate);

  std::vector<Net> nets_{Net{}};
  Wires inputs_;
  Wires latches_;
  tsl::robin_map<Gate, Literal, GateHash> known_;
};

Wires constant_wires(const Bits& value);

/// `plain` if `literal` is not inverted, and else its opposite.
constexpr Literal signed_as(Literal literal, Literal plain) {
  return is_inverted(literal) ? inverted(plain) : plain;
}

/// Adds a netlist, whose inputs and latches keep their order. Returns the image of each net.
Wires add_netlist(Graph& graph, const Netlist& netlist, const Context& context);

/// The graph with its inputs in words of these `widths`. Rewrites `literals` into the netlist's.
Netlist netlist_of(const Graph& graph, std::vector<unsigned> widths, Wires& literals);

/// Copies what is asked for, with other literals put for some nets. A latch or an input that is not
/// bound is added to `to`, or stands for itself if the two graphs are one.
class Copy {
 public:
  /// Both must outlive the copy.
  Copy(const Graph& from, Graph& to) : from_(from), to_(to) { images_[0] = kLow; }

  void bind(Literal literal, Literal image) {
    images_[net_of(literal)] = signed_as(literal, image);
  }
  void bind(const Wires& word, const Wires& image);

  Literal operator()(Literal literal);
  Wires operator()(const Wires& word);
  /// The image of a literal that is copied or bound already.
  [[nodiscard]] std::optional<Literal> find(Literal literal) const;
  /// Gives each added latch its next value, or what `change` makes of the latch and that value.
  void close(const std::function<Literal(Literal, Literal)>& change = {});
  /// The latches and inputs of `from` that have been added.
  [[nodiscard]] const Wires& added() const { return added_; }

 private:
  Literal copy_leaf(std::uint32_t net);

  const Graph& from_;
  Graph& to_;
  HashMap<std::uint32_t, Literal> images_;
  Wires added_;
  std::size_t closed_ = 0;
};

}  // namespace shieldsynth::sat
