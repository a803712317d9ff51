// A signal as a field of the C header's structs, and the way between that field and its code.
#pragma once

#include <string>

#include "phrases.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// The field of a signal; or one word of it, where it is an array.
class CField {
 public:
  /// `place` is an expression for the whole field, such as `in->speed`.
  CField(const SignalType& type, std::string place, std::size_t limb);

  static std::string declaration(const SignalType& type, const std::string& name);

  /// Its code. A number too wide for the signal's bits saturates: cutting it short could make it
  /// look valid.
  [[nodiscard]] std::string code() const;
  /// The condition that it saturates; empty if it cannot.
  [[nodiscard]] std::string overflow() const;
  /// The statement that sets it from a code.
  [[nodiscard]] std::string assignment(const Phrase& value) const;

 private:
  [[nodiscard]] bool has_spare_bits() const;

  const SignalType& type_;
  std::string place_;
  unsigned width_;
  bool is_signed_;
};

}  // namespace shieldsynth
