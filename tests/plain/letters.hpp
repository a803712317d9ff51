// Every input and every output of a specification, by number, and the distance between outputs.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth::plain {

/// An input or an output is the codes of its signals side by side, the first signal lowest. Codes
/// that name no value are counted too.
class Letters {
 public:
  explicit Letters(std::vector<Signal> signals);

  [[nodiscard]] int inputs() const { return 1 << input_bits_; }
  [[nodiscard]] int outputs() const { return 1 << output_bits_; }
  [[nodiscard]] Letter letter(int input, int output) const;
  [[nodiscard]] int input_of(const Letter& letter) const { return packed(letter, false); }
  [[nodiscard]] int output_of(const Letter& letter) const { return packed(letter, true); }
  /// The number that one signal of an input or an output spells.
  [[nodiscard]] std::int64_t number(std::size_t signal, int packed) const;
  /// How far one signal is from the output `corrected`, whose codes name values, to `commanded`.
  [[nodiscard]] std::int64_t distance(std::size_t signal, int corrected, int commanded) const;

 private:
  [[nodiscard]] int packed(const Letter& letter, bool outputs) const;
  [[nodiscard]] Code code(std::size_t signal, int packed) const;

  std::vector<Signal> signals_;
  std::vector<int> widths_;
  std::vector<int> shifts_;
  int input_bits_ = 0;
  int output_bits_ = 0;
};

}  // namespace shieldsynth::plain
