// Diagnostics as data, the one family of errors, and the statuses that a run can end with.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace shieldsynth {

enum class Status : std::uint8_t {
  ok,
  unrealizable,
  no_bound,
  refuted,
  regression,
  error,
  limit,
  internal
};

/// The status as reports spell it, such as `no-bound`.
std::string_view status_name(Status status);
int exit_code(Status status);

enum class Severity : std::uint8_t { note, warning, error };

std::string_view severity_name(Severity severity);

/// A place in a file. Lines and columns count characters from 1; 0 means not known.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  std::size_t length = 0;        ///< How many characters to underline.
  std::string quote;             ///< The line, or the part of a long line around the column.
  std::size_t quote_column = 1;  ///< The column at which `quote` starts.
};

/// A note belongs to the warning or error before it.
struct Diagnostic {
  Severity severity = Severity::error;
  Location where;
  std::string message;
};

using Diagnostics = std::vector<Diagnostic>;

/// `file:line:column: severity: message`, then the line and a caret. Control characters in the
/// user's text are replaced, so that it cannot drive a terminal.
std::string render(const Diagnostic& diagnostic, bool colour = false);

/// All that the library throws, `std::bad_alloc` aside.
class Error : public std::runtime_error {
 public:
  Error(Status status, Diagnostics diagnostics);
  Error(Status status, const std::string& message, const Location& where = {});

  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  Status status_;
  Diagnostics diagnostics_;
};

/// Throws `Status::internal` unless a condition that our own code promises holds.
void ensure(bool holds, const char* promise);

}  // namespace shieldsynth
