// A module's words as expressions of C or Python.
//
// In C a word of one bit is a `bool`, and any other a `uint32_t` or a `uint64_t`. In Python each is
// an `int`, which may be a `bool`. No value has a bit above its word's width.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/ir/module.hpp"

namespace shieldsynth {

enum class Language : std::uint8_t { c, python };

struct Phrase {
  std::string text;
  std::string_view outermost;  ///< Its operator; empty if it needs no parentheses anywhere.
  bool is_literal = false;     ///< So that in C its type may be as narrow as `int`.

  /// In parentheses, unless it needs none.
  [[nodiscard]] std::string closed() const { return outermost.empty() ? text : "(" + text + ")"; }
};

/// `width` bits of a word, from the bit `from` up, moved to the bit `to`.
struct BitRun {
  ir::Id word{};
  unsigned from = 0;
  unsigned width = 0;
  unsigned to = 0;
};

class Phrases {
 public:
  /// `names` has the identifier of each word that has one: an input, a register, a table, a named
  /// code, and enough others that no expression is deep. Both must outlive this.
  Phrases(Language language, const ir::Module& module, const std::vector<std::string>& names)
      : in_c_(language == Language::c), module_(module), names_(names) {}

  /// Its name, or else its definition.
  [[nodiscard]] Phrase use(ir::Id id) const;
  /// Of any word but a table or a search.
  [[nodiscard]] Phrase definition(ir::Id id) const;
  /// As `use`, but in C a number of the type that holds `width` bits.
  [[nodiscard]] Phrase number(ir::Id id, unsigned width) const;
  [[nodiscard]] Phrase literal(const Bits& value, unsigned width) const;
  /// `first` if there is one, and the runs, joined by "or" into a number of `width` bits.
  [[nodiscard]] Phrase joined(std::span<const BitRun> runs, unsigned width,
                              std::vector<Phrase> first = {}) const;
  [[nodiscard]] Phrase choice(const Phrase& condition, const Phrase& then,
                              const Phrase& otherwise) const;
  [[nodiscard]] static Phrase infix(const Phrase& a, std::string_view op, const Phrase& b);
  /// A number as a word of `width` bits: in C, that of one bit is tested.
  [[nodiscard]] Phrase as_word(Phrase value, unsigned width) const;

 private:
  [[nodiscard]] Phrase typed(Phrase phrase, unsigned width) const;
  [[nodiscard]] Phrase mask(unsigned width, unsigned shift, unsigned type_width) const;
  [[nodiscard]] Phrase wrapped(const Phrase& value, unsigned width) const;
  [[nodiscard]] Phrase moved(const BitRun& run, unsigned width) const;
  [[nodiscard]] Phrase comparison(const ir::Word& word, bool negated) const;
  [[nodiscard]] Phrase inverse(ir::Id id) const;

  bool in_c_;
  const ir::Module& module_;
  const std::vector<std::string>& names_;
};

/// The C type of a word.
std::string_view c_word_type(unsigned width);

}  // namespace shieldsynth
