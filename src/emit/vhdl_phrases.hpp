// Words as VHDL expressions.
//
// A word of one bit is a `std_logic`. A wider one is `unsigned`, `signed` or a port's
// `std_logic_vector`, as its phrase's `Sort` says, and is converted only where it has to be.
#pragma once

#include <string>
#include <vector>

#include "hardware_text.hpp"
#include "hardware_words.hpp"

namespace shieldsynth {

/// For `lay_out`: only a name can be sliced, and a choice stands only at the end of a statement.
NeedsName vhdl_needs_name(const ir::Module& module);

class VhdlPhrases {
 public:
  explicit VhdlPhrases(const HardwareWords& words) : words_(words), module_(words.module) {}

  /// The right side of an assignment to something of this sort. `like` names the constants.
  [[nodiscard]] std::string value(Reading reading, Sort sort, const Signal* like) const;
  [[nodiscard]] HardwarePhrase of(const Reading& reading) const;
  [[nodiscard]] HardwarePhrase constant(const Bits& code, unsigned width, Sort sort,
                                        const Signal* like) const;
  /// How a word with a name is declared.
  [[nodiscard]] Sort sort_of(ir::Id id) const;

 private:
  [[nodiscard]] HardwarePhrase as(const Reading& reading, Sort sort,
                                  const Signal* like = nullptr) const;
  /// The second operand of a sum or a comparison, which may be a plain number.
  [[nodiscard]] HardwarePhrase beside(const Reading& reading, Sort sort) const;
  [[nodiscard]] HardwarePhrase piece(ir::Id id, unsigned low, unsigned width) const;
  [[nodiscard]] HardwarePhrase operation(ir::Id id) const;
  [[nodiscard]] HardwarePhrase extension(const ir::Word& word) const;
  [[nodiscard]] HardwarePhrase arithmetic(const ir::Word& word) const;
  [[nodiscard]] HardwarePhrase logic(const std::vector<Reading>& parts,
                                     std::string_view word) const;
  [[nodiscard]] HardwarePhrase comparison(const Reading& reading) const;

  const HardwareWords& words_;
  const ir::Module& module_;
};

}  // namespace shieldsynth
