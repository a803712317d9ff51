// Runs a module a step at a time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "shieldsynth/ir/module.hpp"

namespace shieldsynth::ir {

/// The module must outlive the interpreter. A step is linear in its words,
/// and in the legs that it searches.
class Interpreter {
 public:
  /// The value of each register.
  using State = std::vector<Bits>;

  explicit Interpreter(const Module& module);

  void reset();
  /// Computes all words from a value for each input, which must fit its width. The registers stay.
  void evaluate(std::span<const Bits> inputs);
  /// Gives the registers the next values of the last `evaluate`.
  void advance();

  [[nodiscard]] Bits value(Id id) const { return is_wide(id) ? wide_[id] : Bits(narrow_[id]); }
  /// Of a word of at most 64 bits.
  [[nodiscard]] std::uint64_t number(Id id) const { return narrow_[id]; }
  [[nodiscard]] bool holds(Id id) const { return narrow_[id] != 0; }

  [[nodiscard]] const State& state() const { return state_; }
  void set_state(const State& state) { state_ = state; }

 private:
  [[nodiscard]] bool is_wide(Id id) const { return module_->width(id) > 64; }
  [[nodiscard]] std::uint64_t compute_narrow(const Word& word) const;
  void store(Id id, const Bits& value);

  const Module* module_;
  State state_;
  std::vector<std::uint64_t> narrow_;
  std::vector<Bits> wide_;
};

}  // namespace shieldsynth::ir
