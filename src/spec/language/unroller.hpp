// Writes out the loops of a file, and the arrays of its declarations.
#pragma once

#include <deque>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "expander.hpp"

namespace shieldsynth::language {

struct Round {
  Frame frame;
  std::vector<std::string> indices;  ///< Of the loops around, the outermost first.
};

/// A statement other than a loop, in one round of the loops around it.
struct Placed {
  const Statement* statement = nullptr;
  const FileSyntax* file = nullptr;
  const Round* round = nullptr;  ///< Null outside of loops.

  [[nodiscard]] const Frame* frame() const { return round == nullptr ? nullptr : &round->frame; }
  [[nodiscard]] const Use* use() const { return round == nullptr ? nullptr : round->frame.use; }
  /// A rule's name, with each index.
  [[nodiscard]] std::string label(Span name) const;
};

class Unroller {
 public:
  Unroller(Expander& expander, Arrays& arrays, Constants& constants, Reporter& reporter,
           const Context& context)
      : expander_(expander),
        arrays_(arrays),
        constants_(constants),
        reporter_(reporter),
        context_(context) {}

  /// Appends the statements in order. A loop with an error is reported and left out.
  void unroll(const FileSyntax& file, std::vector<Placed>& placed);

  /// With a plain name for each signal, and all but `value` written out. Reports errors and
  /// abandons the statement.
  SignalSyntax written_out(const SignalSyntax& syntax, const Placed& placed);

 private:
  void unroll(const Block& block, const Placed& around, std::vector<Placed>& placed);
  void unroll_loop(const LoopSyntax& loop, const Placed& around, std::vector<Placed>& placed);
  void bind_names(const Block& block, Round& round);
  void doubt_names(const Block& block);
  Expression in_round(const Expression& name, const Round* round);
  void add_elements(const Expression& name, std::span<const Integer> sizes,
                    std::vector<Expression>& names);
  void count(Integer repeats, Span place);

  Expander& expander_;
  Arrays& arrays_;
  Constants& constants_;
  Reporter& reporter_;
  const Context& context_;
  std::deque<Round> rounds_;
  std::set<const LoopSyntax*> failed_;
  Integer repeats_ = 0;
};

}  // namespace shieldsynth::language
