// `.dfa` files whose signals stand for predicates, such as `5 far (u > 0.05 | u < -0.05)`.
//
// Such a file is read as if it were an `automaton` statement, with each literal's predicate in the
// guard. The names in the predicates become `real` ports, so impossible letters do not exist.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "resolver.hpp"

namespace shieldsynth::language {

/// The members that take a reporter report their errors.
class Predicates {
 public:
  /// Takes the rule and the defined signals out of each draft that has such signals. A signal with
  /// no predicate of its own has that of another file. Throws if those disagree.
  explicit Predicates(std::span<Draft> drafts);
  Predicates() = default;

  /// Of the files that it has taken.
  [[nodiscard]] std::vector<const Source*> sources() const;
  /// `files` ends in an empty one for each of `sources`. Declares each name that is new to `scope`.
  void declare(std::span<const FileSyntax> files, Scope& scope, const Constants& constants,
               Reporter& reporter, const Context& context);
  /// Adds each file's rule to its draft. Those are the last of `drafts`.
  void resolve(std::span<Draft> drafts, Names& names, Expander& expander,
               const Context& context) const;

 private:
  struct File {
    RuleDraft rule;
    std::vector<Span> predicates;  ///< By signal; empty for a Boolean port.

    [[nodiscard]] const DfaRule& dfa() const { return std::get<DfaRule>(*rule.rule.body); }
  };

  std::vector<File> files_;
  std::map<const char*, Expression> parsed_;  ///< By the start of its text.
};

}  // namespace shieldsynth::language
