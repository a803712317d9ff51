// Writes out a formula's defs, indices, elements of arrays, and `sum`, `any` and `all`, so that
// what follows sees only plain names.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>

#include "arrays.hpp"
#include "constants.hpp"

namespace shieldsynth::language {

/// The names that a round of a loop, a use of a def or a `sum` adds to those around it.
struct Frame {
  struct Binding {
    Expression value;
    const DefSyntax* def = nullptr;  ///< In place of a value.
    bool is_element = false;  ///< Declared in the loop: with an index, the name is the whole array.
  };

  const Frame* outer = nullptr;
  const Use* use = nullptr;
  std::map<std::string_view, Binding> bindings;
};

/// Its members report errors and abandon the statement. A null frame is the top of a file.
class Expander {
 public:
  /// The files must outlive it, and it the expressions that it gives.
  Expander(std::span<const FileSyntax> files, const Arrays& arrays, Constants& constants,
           Reporter& reporter, const Context& context);

  /// Linear in the result.
  Expression expanded(const Expression& expression, const Frame* frame);
  /// The same, but bare names are kept unless the frame has them, as they may be those of values.
  Expression expanded_values(const Expression& expression, const Frame* frame);

  /// What an index takes in turn, from a range or a set. Refused if there are more than `most`.
  std::vector<Expression> index_values(const Expression& values, const Frame* frame,
                                       std::size_t most);
  /// The constant as a number, a truth or a name with its spelling, if it is one of those.
  Expression settled(Expression constant);

  /// On one line, with the frame's indices and names in their places.
  [[nodiscard]] static std::string text_of(const Expression& written, const Frame* frame);
  /// Where a def at the top of a file is declared, if there is one of that name.
  [[nodiscard]] std::optional<Span> place_of_def(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> def_names() const;
  const Use* keep(Use use) { return &uses_.emplace_back(std::move(use)); }

 private:
  Expression walk(const Expression& expression, const Frame* frame);
  Expression walk_operands(const Expression& expression, const Frame* frame);
  Expression name(const Expression& expression, const Frame* frame);
  Expression use_def(const DefSyntax& def, const Frame* home, const Expression& use,
                     const Frame* frame);
  Expression select(const Expression& expression, const Frame* frame);
  Expression choice(const Expression& expression, const Frame* frame);
  Expression gathering(const Expression& expression, const Frame* frame);
  Expression number(Integer value, const Expression& place);
  void count(const Expression& expression, const Frame* frame);
  void count_tree(const Expression& expression, const Frame* frame);

  const Arrays& arrays_;
  Constants& constants_;
  Reporter& reporter_;
  const Context& context_;
  std::map<std::string_view, const DefSyntax*> defs_;
  std::deque<Use> uses_;
  std::set<std::string> numerals_;
  unsigned depth_ = 0;
  std::size_t terms_ = 0;      ///< Of this formula.
  std::size_t all_terms_ = 0;  ///< Of all formulas, in loops and defs.
};

}  // namespace shieldsynth::language
