// Gathers the errors of the language, so that one run reports many.
#pragma once

#include <string>
#include <string_view>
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

class Reporter {
 public:
  explicit Reporter(Diagnostics& warnings) : warnings_(warnings) {}

  /// `source` must outlive the reporter.
  void watch(const Source& source) { sources_.push_back(&source); }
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
  void warn(Span place, std::string message);
  [[nodiscard]] Diagnostics& warnings() { return warnings_; }

  /// Throws the errors, if there are any, in the order of the files and their lines.
  void throw_if_any() const;

 private:
  [[nodiscard]] Diagnostics sorted_errors() const;

  std::vector<const Source*> sources_;
  std::vector<Diagnostics> errors_;
  Diagnostics& warnings_;
  std::size_t warned_ = 0;
};

}  // namespace shieldsynth::language
