// A finished shield as a module with its ports, and a way to run it.
//
// This module holds what lies between the engines and the emitters: that circuit, the names of its
// ports (`ports.hpp`), and its lowering to gates (`lower.hpp`), which is done only when asked for.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

// The status flags, in the order of their ports.
inline constexpr std::string_view kDeviating = "deviating";
inline constexpr std::string_view kRecovering = "recovering";
inline constexpr std::string_view kAssumptionBroken = "assumption_broken";

/// An output port of one bit that is no corrected signal.
struct Flag {
  enum class Role : std::uint8_t {
    latch,   ///< Named by the user.
    status,  ///< One of the three above.
    rule,    ///< `breaks_RULE`.
  };

  std::string name;  ///< That of a latch or a rule may be no identifier.
  Role role = Role::status;
  ir::Id value{};
};

/// What a circuit knows of one goal in a step. These are no ports.
struct GoalWords {
  ir::Id met{};      ///< By the outputs sent.
  ir::Id overdue{};  ///< When the step began.
  ir::Id served{};   ///< It is overdue, and it is its turn.
  ir::Id allowed{};  ///< The design's outputs of the goal's part are not wrong.
};

/// Whether a step tries a restart, and whether that fails, so that it keeps the fallback rules
/// alone.
struct RestartWords {
  ir::Id tries{};
  ir::Id fails{};
};

struct ShieldCircuit {
  ir::Module module;              ///< Its inputs are the signals, in order.
  std::size_t input_count = 0;    ///< The signals before this index are the environment's.
  std::vector<ir::Id> corrected;  ///< By signal; for an input, the input itself.
  ir::Id allowed{};               ///< 1 if the design's output is not wrong in the true state.
  /// In a permissive shield the same as `deviating`. It may be absent where the status flags are.
  std::optional<ir::Id> misstep;
  std::vector<Flag> flags;              ///< Those that were asked for, by `Role`.
  std::vector<GoalWords> goals;         ///< In the order of the specification's.
  std::optional<RestartWords> restart;  ///< Of a shield that resumes.

  [[nodiscard]] std::optional<ir::Id> status(std::string_view name) const;
  /// The words behind the output ports: the corrected signals, then the flags.
  [[nodiscard]] std::vector<ir::Id> ports() const;
};

/// Each word that a member names.
std::vector<ir::Id*> words_of(ShieldCircuit& circuit);

/// Without the words and registers that no member depends on.
ShieldCircuit swept(ShieldCircuit circuit);

/// The same, and with one register for several of one name that are computed alike.
ShieldCircuit with_twins_merged(ShieldCircuit circuit);

/// Runs a circuit a step at a time. The circuit must outlive the runner.
class CircuitRunner {
 public:
  explicit CircuitRunner(const ShieldCircuit& circuit)
      : circuit_(&circuit), interpreter_(circuit.module) {}

  /// Answers one letter and moves on: the inputs as given, and the shield's outputs. The answer,
  /// and what the members below say of this step, are valid until the next one.
  const Values& step(std::span<const Bits> letter);

  [[nodiscard]] bool allowed() const { return interpreter_.holds(circuit_->allowed); }
  [[nodiscard]] bool misstep() const {
    return circuit_->misstep && interpreter_.holds(*circuit_->misstep);
  }
  [[nodiscard]] ir::Interpreter& interpreter() { return interpreter_; }

 private:
  const ShieldCircuit* circuit_;
  ir::Interpreter interpreter_;
  Values corrected_;
};

}  // namespace shieldsynth
