#include "plain/letters.hpp"

#include <bit>
#include <cstdlib>
#include <set>
#include <stdexcept>

namespace shieldsynth::plain {
namespace {

int bits_for(const SignalType& type) {
  for (int bits = 1;; ++bits) {
    const std::int64_t codes = std::int64_t{1} << bits;
    const std::int64_t lowest = type.low < 0 ? -codes / 2 : 0;
    if (lowest <= type.low && type.high < lowest + codes) return bits;
  }
}

std::int64_t number_spelled(const SignalType& type, int bits, Code code) {
  const std::int64_t codes = std::int64_t{1} << bits;
  return type.low < 0 && code >= codes / 2 ? code - codes : code;
}

std::int64_t fewest_legs(const Map& map, Code from, Code to) {
  const auto waypoints = static_cast<std::int64_t>(map.waypoints.size());
  std::set<Code> reached{from};
  for (std::int64_t legs = 0; legs < waypoints; ++legs) {
    if (reached.contains(to)) return legs;
    for (const Code at : std::set(reached)) {
      reached.insert(map.legs.at(at).begin(), map.legs.at(at).end());
    }
  }
  return waypoints;
}

}  // namespace

Letters::Letters(std::vector<Signal> signals) : signals_(std::move(signals)) {
  for (const Signal& signal : signals_) {
    int& bits = signal.is_output() ? output_bits_ : input_bits_;
    shifts_.push_back(bits);
    widths_.push_back(bits_for(signal.type));
    bits += widths_.back();
  }
  if (input_bits_ + output_bits_ > 26) throw std::length_error("too many letters to enumerate");
}

Code Letters::code(std::size_t signal, int packed) const {
  return (packed >> shifts_[signal]) % (1 << widths_[signal]);
}

Letter Letters::letter(int input, int output) const {
  Letter letter(signals_.size());
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    letter[s] = code(s, signals_[s].is_output() ? output : input);
  }
  return letter;
}

int Letters::packed(const Letter& letter, bool outputs) const {
  Code all = 0;
  for (std::size_t s = 0; s < signals_.size(); ++s) {
    if (signals_[s].is_output() == outputs) all |= letter[s] << shifts_[s];
  }
  return static_cast<int>(all);
}

std::int64_t Letters::number(std::size_t signal, int packed) const {
  return number_spelled(signals_[signal].type, widths_[signal], code(signal, packed));
}

std::int64_t Letters::distance(std::size_t signal, int corrected, int commanded) const {
  const SignalType& type = signals_[signal].type;
  const Code from = code(signal, corrected);
  const Code to = code(signal, commanded);
  if (type.kind == TypeKind::integer) {
    return std::abs(number(signal, corrected) - number(signal, commanded));
  }
  if (type.kind == TypeKind::waypoint) return fewest_legs(*type.map, from, to);
  if (type.kind == TypeKind::bits) return std::popcount(from ^ to);
  return from == to ? 0 : 1;
}

}  // namespace shieldsynth::plain
