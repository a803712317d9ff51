// How planners' files spell names, numbers, and the direction and length of a leg.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace shieldsynth {

enum class Way : std::uint8_t { both, forward, backward };

/// The `name_key` in lower case, without spaces, hyphens and underscores: `One-Way` is `oneway`.
std::string bare_word(std::string_view text);

/// The number that `name` spells in the one way that numbers are printed: not `07`, nor `+7`.
std::optional<std::int64_t> number_in_name(std::string_view name);

/// Without the `.0` that a tool adds when it takes a whole number for a real one, and with `?`
/// for a control character.
std::string waypoint_name(std::string_view text);

/// A finite number with a decimal point or a decimal comma.
std::optional<double> decimal_number(std::string_view text);

/// What the name of a column or a property says of its values.
class Heading {
 public:
  explicit Heading(std::string_view text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool tells_way() const;
  /// True for `type`, which may tell the direction, or anything else.
  [[nodiscard]] bool is_type() const { return word_ == "type"; }
  [[nodiscard]] bool tells_length() const { return unit_ > 0; }
  /// True if the name may well be meant to tell it, so that to ignore it deserves a warning.
  [[nodiscard]] bool hints_at_way() const;
  [[nodiscard]] bool hints_at_length() const;

  /// What `value` says, if it can be understood. An empty one means both ways.
  [[nodiscard]] std::optional<Way> way_of(std::string_view value) const;
  [[nodiscard]] std::optional<double> metres_of(std::string_view value) const;

  // The messages for a value that is not understood, and for a heading that is not read.
  [[nodiscard]] std::string unknown_way(std::string_view value) const;
  [[nodiscard]] std::string unknown_length(std::string_view value) const;
  [[nodiscard]] std::string ignored_way() const;
  [[nodiscard]] std::string ignored_length() const;

 private:
  std::string text_;
  std::string word_;
  double unit_ = 0;  ///< In metres.
};

/// The direction that `value` names under any heading, as `one way` does and `yes` does not.
std::optional<Way> named_way(std::string_view value);

/// True if `value` may well mean that a leg goes one way only.
bool suggests_one_way(std::string_view value);

}  // namespace shieldsynth
