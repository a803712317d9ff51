// Signals, their types, and the coding of their values as bits.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/signals/map.hpp"

namespace shieldsynth {

inline constexpr unsigned kMaxSignalBits = 24;

enum class TypeKind : std::uint8_t { boolean, integer, enumeration, waypoint };

/// The values of a signal. A value is an integer from `low` to `high`; for the named kinds it is
/// the place of the name, from 0.
struct SignalType {
  TypeKind kind = TypeKind::boolean;
  std::int64_t low = 0;
  std::int64_t high = 1;
  std::vector<std::string> names;  ///< Of an enumeration's values or a map's waypoints.
  std::shared_ptr<const Map> map;

  static SignalType integer(std::int64_t low, std::int64_t high);
  static SignalType enumeration(std::vector<std::string> names);
  static SignalType waypoint(std::shared_ptr<const Map> map);

  /// At least 1. Two's complement if `is_signed`.
  [[nodiscard]] unsigned width() const;
  [[nodiscard]] bool is_signed() const { return low < 0; }
  [[nodiscard]] Code encode(std::int64_t value) const;
  /// The number that `code` spells, which may name no value.
  [[nodiscard]] std::int64_t decode(Code code) const;
  [[nodiscard]] bool is_valid(Code code) const;
  /// The value that `code` is read as: the nearest one.
  [[nodiscard]] std::int64_t clamped(Code code) const;
  /// As a specification writes it (`true`, `-3`, `green`); `#7` for a code that has no name.
  [[nodiscard]] std::string text(Code code) const;
};

enum class Direction : std::uint8_t { input, output };

struct Signal {
  std::string name;
  Direction direction = Direction::input;
  SignalType type;
  std::optional<std::int64_t> from;  ///< The value before the first step.
  Location where;

  [[nodiscard]] bool is_output() const { return direction == Direction::output; }
};

/// One code for each signal, in the order of the alphabet.
using Letter = std::vector<Code>;

}  // namespace shieldsynth
