// The names of an enumeration's values or of a map's waypoints, and what an expression means by
// one.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "constants.hpp"

namespace shieldsynth::language {

/// Members that take an expression report its errors and abandon the statement.
class ValueNames {
 public:
  /// `what` is one of them in a message, such as "waypoint".
  ValueNames(std::string what, Constants& constants, Reporter& reporter)
      : what_(std::move(what)), constants_(&constants), reporter_(&reporter) {}

  /// Gives the next codes to a name, a number or a range of numbers.
  void declare(const Expression& item);
  /// Gives the next code to a name that has none, and returns the name's code.
  Code add(const std::string& name, Span place);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::optional<Code> find(std::string_view name) const;
  /// The number that code 0 stands for, if the names are numbers that count up by one.
  [[nodiscard]] std::optional<std::int64_t> first_number() const { return first_number_; }
  [[nodiscard]] bool has_names_of(const ValueNames& other) const {
    return this == &other || names_ == other.names_;
  }

  /// The code of a name, a number or a constant.
  [[nodiscard]] Code code(const Expression& item) const;
  /// The same, or the codes of a range of numbers or from one name to another.
  [[nodiscard]] std::vector<Code> codes(const Expression& item) const;

 private:
  [[noreturn]] void fail_unknown(const Expression& item, const std::string& name) const;

  std::string what_;
  Constants* constants_;
  Reporter* reporter_;
  std::vector<std::string> names_;
  std::optional<std::int64_t> first_number_;
  std::map<std::string, Code, std::less<>> codes_;  ///< By `name_key`.
};

/// The message for a name such as `WP-1` that was written bare.
std::string needs_quotes(Span name);

}  // namespace shieldsynth::language
