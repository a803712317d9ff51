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
  HardwarePhrase of(const Reading& reading, const Signal* like = nullptr);
  HardwarePhrase of(ir::Id id, const Signal* like = nullptr) { return of(words_.use(id), like); }
  [[nodiscard]] HardwarePhrase constant(const Bits& value, unsigned width,
                                        const Signal* like) const;

  /// The named words, and the pieces of them, that no phrase so far has read.
  [[nodiscard]] std::vector<std::string> unread(bool with_inputs) const;

 private:
  HardwarePhrase piece(ir::Id id, unsigned low, unsigned width);
  HardwarePhrase operation(ir::Id id, const Signal* like);
  HardwarePhrase junction(const Reading& reading);
  HardwarePhrase comparison(const Reading& reading);
  HardwarePhrase sum(const ir::Word& word);
  HardwarePhrase choice(const ir::Word& word, const Signal* like);
  HardwarePhrase concatenation(const ir::Word& word);
  [[nodiscard]] std::string piece_text(ir::Id id, unsigned low, unsigned width) const;

  const HardwareWords& words_;
  const ir::Module& module_;
  std::vector<std::vector<bool>> read_;  ///< By word and bit.
};

}  // namespace shieldsynth
