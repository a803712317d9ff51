// Words as Verilog expressions.
//
// Verilog sizes an operand by its context. Here every operand is as wide as its result, and each
// change of width is a concatenation, so no context ever widens anything.
#pragma once

#include <string>
#include <vector>

#include "hardware_text.hpp"
#include "hardware_words.hpp"

namespace shieldsynth {

/// For `lay_out`: only a name can be sliced.
bool verilog_needs_name(const ir::Word& user, const ir::Word& operand);

class VerilogPhrases {
 public:
  explicit VerilogPhrases(const HardwareWords& words)
      : words_(words), module_(words.module), read_(module_.words.size()) {}

  /// Where a constant would stand beside a signal's value, `like` is that signal.
  Phrase of(const Reading& reading, const Signal* like = nullptr);
  Phrase of(ir::Id id, const Signal* like = nullptr) { return of(words_.use(id), like); }
  [[nodiscard]] Phrase constant(const Bits& value, unsigned width, const Signal* like) const;

  /// The named words, and the pieces of them, that no phrase so far has read.
  [[nodiscard]] std::vector<std::string> unread(bool with_inputs) const;

 private:
  Phrase piece(ir::Id id, unsigned low, unsigned width);
  Phrase operation(ir::Id id, const Signal* like);
  Phrase junction(const Reading& reading);
  Phrase comparison(const Reading& reading);
  Phrase sum(const ir::Word& word);
  Phrase choice(const ir::Word& word, const Signal* like);
  Phrase concatenation(const ir::Word& word);
  [[nodiscard]] std::string piece_text(ir::Id id, unsigned low, unsigned width) const;

  const HardwareWords& words_;
  const ir::Module& module_;
  std::vector<std::vector<bool>> read_;  ///< By word and bit.
};

}  // namespace shieldsynth
