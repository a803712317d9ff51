// What a vehicle's own shield makes of a waypoint that is not the design's.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Asks questions of a permissive circuit, in a builder that goes on from the circuit's module.
class OwnShields {
 public:
  /// Both must outlive this.
  OwnShields(const ShieldCircuit& circuit, ir::Builder& builder)
      : circuit_(circuit), builder_(builder) {}

  struct Vehicle {
    std::size_t signal = 0;
    ir::Id command{};  ///< As the design gave it.
    ir::Id place{};    ///< A new register, for the waypoint last sent.
    ir::Id passes{};   ///< Whether its own shield sends the command on.
  };

  /// `is_sole` says that its part has no other output. If it has, the vehicle must have priority.
  Vehicle add(const Signal& vehicle, std::size_t signal, bool is_sole);
  /// Whether its own shield would send this waypoint on.
  ir::Id passes(const Vehicle& vehicle, ir::Id waypoint);
  /// The circuit when each vehicle is commanded its waypoint, which must pass. The builder's
  /// registers follow that. `allowed` and the flags speak of those waypoints.
  ShieldCircuit commanded(std::span<const Vehicle> vehicles, std::span<const ir::Id> waypoints);

 private:
  ir::Id share_of_allowed(ir::Id command);

  const ShieldCircuit& circuit_;
  ir::Builder& builder_;
};

/// Whether the shield of a part lets its output `signal` stay where it is, in every state that any
/// design and any inputs can lead to. The output has a `from`. Throws `Status::limit`.
bool may_always_wait(const Specification& part, const ShieldCircuit& circuit, std::size_t signal,
                     const Context& context);

inline bool has_one_output(const Specification& part) {
  return part.signals.size() == part.input_count() + 1;
}

}  // namespace shieldsynth
