// How a trace spells the value of a signal.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// As `SignalType::text`, but a Boolean is 0 or 1.
std::string value_text(const SignalType& type, Code code);

/// Reads what `value_text` writes, and what people write: `TRUE`, `12.0`, a name in another case.
/// A number out of range is taken as long as the signal's bits can hold it.
class ValueReader {
 public:
  explicit ValueReader(SignalType type);

  [[nodiscard]] std::optional<Code> read(std::string_view text) const;
  /// What `read` takes, in words: "0, 1, true or false".
  [[nodiscard]] std::string expected() const;

 private:
  [[nodiscard]] std::optional<Code> read_name(std::string_view text) const;

  SignalType type_;
  std::map<std::string, Code, std::less<>> codes_;
};

}  // namespace shieldsynth
