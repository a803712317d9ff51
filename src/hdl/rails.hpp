// Three-valued logic as plain gates: each bit becomes its value, and a flag that says it is x.
// Where nothing can be x the flags are constant, and cost no gate.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "design.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::hdl {

/// AND gates, each made once, with literals as in AIGER.
class AndGates {
 public:
  /// Two zeros for a variable that is no gate.
  using Operands = std::pair<std::uint32_t, std::uint32_t>;

  std::uint32_t variable() { return add({}); }
  std::uint32_t both(std::uint32_t a, std::uint32_t b);
  std::uint32_t either(std::uint32_t a, std::uint32_t b) { return both(a ^ 1U, b ^ 1U) ^ 1U; }
  std::uint32_t choice(std::uint32_t select, std::uint32_t high, std::uint32_t low);

  /// By variable; a gate comes after its operands.
  [[nodiscard]] const std::vector<Operands>& operands() const { return operands_; }

 private:
  std::uint32_t add(Operands pair);

  std::vector<Operands> operands_{{}};
  HashMap<std::uint64_t, std::uint32_t> made_;
};

struct Rails {
  std::uint32_t value = 0;  ///< It means nothing while the bit is x.
  std::uint32_t unknown = 0;

  [[nodiscard]] bool is_constant() const { return unknown == 0 && value <= 1; }
  bool operator==(const Rails&) const = default;
};

/// Makes only the gates that are asked for. The design must outlive it.
class RailBuilder {
 public:
  explicit RailBuilder(const Design& design);

  /// Call it before anything that depends on `bit` is asked for. A leaf that is not fixed becomes
  /// a variable that is never x.
  void fix(Bit bit, Rails rails);
  /// Throws `Flaw` if `bit` depends on one, or on a loop.
  Rails rails_of(Bit bit);

  /// The leaves that were asked for so far, in that order.
  [[nodiscard]] const Word& leaves() const { return leaves_; }
  AndGates& gates() { return gates_; }

 private:
  enum class Stage : std::uint8_t { new_node, begun, done };

  [[nodiscard]] Rails known(Bit bit) const;
  /// An operand that is needed and not done, or `kZero`.
  [[nodiscard]] Bit missing_operand(const Logic::Node& node) const;
  Rails combine(Bit bit);
  [[noreturn]] void refuse_loop(Bit start) const;

  const Design& design_;
  AndGates gates_;
  std::vector<Rails> rails_;
  std::vector<Stage> stages_;
  Word path_;
  Word leaves_;
  std::size_t steps_ = 0;
};

}  // namespace shieldsynth::hdl
