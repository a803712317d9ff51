// The part of a C header that turns doubles into codes and back, as `RealPorts` does.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "program_text.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

/// A step has a variable `reals`, which it fills first and sends from last. The state keeps the
/// inputs' last numbers in `last_number`.
class CReals {
 public:
  /// Both must outlive it.
  CReals(const std::string& prefix, const std::vector<Signal>& signals);

  [[nodiscard]] bool empty() const { return signals_of_slots_.empty(); }
  [[nodiscard]] std::size_t kept_numbers() const { return inputs_; }
  /// The names that the step's own variables and registers must leave free.
  [[nodiscard]] std::vector<std::string> names() const;

  [[nodiscard]] std::string functions(const SoftwareNames& names,
                                      std::span<const Flag> flags) const;
  [[nodiscard]] std::string init() const;
  /// The first and the last statements of a step.
  [[nodiscard]] std::string reading() const;
  [[nodiscard]] std::string sending() const;
  /// The bits of a signal as given, and where those that are sent go.
  [[nodiscard]] std::string code(std::size_t signal) const;
  [[nodiscard]] std::string sent(std::size_t signal) const;

 private:
  [[nodiscard]] std::size_t slot_of(std::size_t signal) const;
  [[nodiscard]] std::string sum_text(const RealSum& sum, std::span<const std::size_t> group) const;
  [[nodiscard]] std::string coding(std::size_t slot) const;
  [[nodiscard]] std::string decoding(std::size_t slot, const std::string& field) const;

  const std::string& prefix_;
  const std::vector<Signal>& signals_;
  std::vector<std::size_t> signals_of_slots_;
  std::size_t inputs_ = 0;  ///< Their slots come first.
};

/// A finite double, as C and Python write it.
std::string double_literal(double number);

}  // namespace shieldsynth
