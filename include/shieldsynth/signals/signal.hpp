// Signals, their types, and the coding of their values as bits.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/base/bits.hpp"
#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/signals/map.hpp"

namespace shieldsynth {

/// Of a `.dfa` or HOA file.
inline constexpr std::size_t kMaxFileSignals = 2048;
/// Of all signals of a specification together.
inline constexpr std::size_t kMaxPortBits = 1U << 20U;

enum class TypeKind : std::uint8_t { boolean, integer, enumeration, waypoint, bits };

struct RealForm;

/// The values of a signal. A value is an integer from `low` to `high`; for the named kinds it is
/// the place of the name, from 0.
struct SignalType {
  TypeKind kind = TypeKind::boolean;
  Integer low = 0;
  Integer high = 1;
  std::vector<std::string> names;  ///< Of an enumeration's values or a map's waypoints.
  std::shared_ptr<const Map> map;
  unsigned bit_count = 0;  ///< Of `bits`. Past 64 of them, `high` stays at 2^64 - 1.
  /// Of a `real` or a range with a `step`: what the integers stand for. See `reals.hpp`.
  std::shared_ptr<const RealForm> real;

  static SignalType integer(Integer low, Integer high);
  static SignalType enumeration(std::vector<std::string> names);
  static SignalType waypoint(std::shared_ptr<const Map> map);
  static SignalType bits(unsigned count);

  /// At least 1. Two's complement if `is_signed`.
  [[nodiscard]] unsigned width() const;
  [[nodiscard]] bool is_signed() const { return low < 0; }
  /// Whether some code names no value.
  [[nodiscard]] bool has_spare_codes() const;
  [[nodiscard]] Bits bits_of(Integer value) const { return Bits::of(value, width()); }
  /// As `text`, at any width; `bits` are in hexadecimal.
  [[nodiscard]] std::string wide_text(const Bits& code) const;

  // Of a type of at most 32 bits.
  [[nodiscard]] Code encode(Integer value) const;
  /// The number that `code` spells, which may name no value.
  [[nodiscard]] Integer decode(Code code) const;
  [[nodiscard]] bool is_valid(Code code) const;
  /// The value that `code` is read as: the nearest one.
  [[nodiscard]] Integer clamped(Code code) const;
  /// As a specification writes it (`true`, `-3`, `green`); `#7` for a code that has no name.
  [[nodiscard]] std::string text(Code code) const;
};

enum class Direction : std::uint8_t { input, output };

struct Signal {
  std::string name;
  Direction direction = Direction::input;
  SignalType type;
  std::optional<Integer> from;  ///< The value before the first step.
  Location where;
  std::optional<Integer> safe;  ///< Of an output: the value that a correction may make up.
  /// Of an output on a map: the input that says where the vehicle really is, if there is one.
  std::optional<std::string> at;

  [[nodiscard]] bool is_output() const { return direction == Direction::output; }
};

/// One code for each signal of an automaton, in the order of its alphabet.
using Letter = std::vector<Code>;
/// The same for signals of any width.
using Values = std::vector<Bits>;

}  // namespace shieldsynth
