// How a trace spells the value of a signal.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// As `SignalType::wide_text`, but a Boolean is 0 or 1.
std::string value_text(const SignalType& type, const Bits& code);

/// Reads what `value_text` writes, and what people write: `TRUE`, `12.0`, a name in another case.
/// A number out of range is taken as long as the signal's bits can hold it.
class ValueReader {
 public:
  explicit ValueReader(SignalType type);

  /// False if the text is no value. Reuses the storage of `code`.
  [[nodiscard]] bool read(std::string_view text, Bits& code) const;
  /// What `read` takes, in words: "0, 1, true or false".
  [[nodiscard]] std::string expected() const;

 private:
  [[nodiscard]] std::optional<Code> read_name(std::string_view text) const;

  SignalType type_;
  unsigned width_;
  std::map<std::string, Code, std::less<>> codes_;
};

}  // namespace shieldsynth
