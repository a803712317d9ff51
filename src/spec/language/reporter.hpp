// Gathers the errors of the language, so that one run reports many.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/base/source.hpp"

namespace shieldsynth::language {

/// A view into the text of a watched source, which thus also tells a place.
using Span = std::string_view;

/// From the start of `first` to the end of `last`.
inline Span cover(Span first, Span last) {
  return {first.data(), static_cast<std::size_t>(last.data() + last.size() - first.data())};
}

/// Thrown to give up a statement whose error has been reported.
struct Abandoned {};

/// Runs `step`. False if it was abandoned.
template <class Step>
bool attempt(Step&& step) {
  try {
    step();
    return true;
  } catch (const Abandoned&) {
    return false;
  }
}

/// A use of a def, or a round of a loop.
struct Use {
  const Use* outer = nullptr;
  Span place;         ///< The use, or the loop's index.
  Span name;          ///< The def's where it is declared, or the index's.
  std::string value;  ///< Of the index. Empty for a def.
};

class Reporter {
 public:
  /// While it lives, each error gets a note for `use` and for each around that.
  class Inside {
   public:
    Inside(Reporter& reporter, const Use* use)
        : reporter_(reporter), outer_(std::exchange(reporter.use_, use)) {}
    Inside(const Inside&) = delete;
    Inside& operator=(const Inside&) = delete;
    ~Inside() { reporter_.use_ = outer_; }

   private:
    Reporter& reporter_;
    const Use* outer_;
  };

  explicit Reporter(Diagnostics& warnings) : warnings_(warnings) {}

  /// `source` must outlive the reporter.
  void watch(const Source& source);
  [[nodiscard]] const std::vector<const Source*>& sources() const { return sources_; }
  [[nodiscard]] Location locate(Span place) const;

  /// Records an error and its notes. Throws all errors once there are too many to read.
  void report(Diagnostics error);
  void error(Span place, std::string message);
  /// Records an error and abandons the statement.
  [[noreturn]] void fail(Span place, std::string message);
  [[noreturn]] void fail(Span place, std::string message, Span other, std::string note);
  /// Throws `Status::limit`.
  [[noreturn]] void refuse(Span place, const std::string& message) const;
  /// Once for each place, however often a loop comes by.
  void warn(Span place, std::string message);
  [[nodiscard]] Diagnostics& warnings() { return warnings_; }

  /// Throws the errors, if there are any, in the order of the files and their lines.
  void throw_if_any() const;

 private:
  [[nodiscard]] Diagnostics sorted_errors() const;
  void add_uses(Diagnostics& error) const;

  std::vector<const Source*> sources_;
  std::map<const char*, Locator> locators_;  ///< By the start of the text.
  const Use* use_ = nullptr;
  std::vector<Diagnostics> errors_;
  Diagnostics& warnings_;
  std::set<const char*> warned_;
};

}  // namespace shieldsynth::language
