// The maps, signals, variables and latches that all files of one call share.
#pragma once

#include <deque>
#include <map>
#include <span>

#include "expander.hpp"
#include "map_builder.hpp"

namespace shieldsynth::language {

struct DeclaredSignal {
  Signal signal;
  const ValueNames* values = nullptr;  ///< Of an enumeration or a map.
  const FileSyntax* file = nullptr;    ///< Null if only a file of another format declares it.
  Role role = Role::port;
  bool is_foreign = false;  ///< A file of another format declares it, and may change its direction.
  std::optional<Rational> real_from;  ///< Of a `real`, whose codes are settled later.
  std::optional<Rational> real_safe;
};

class Scope {
 public:
  /// Declares the maps, and reports their errors. `foreign` holds the signals of files in other
  /// formats. The files must outlive the scope.
  Scope(std::span<const FileSyntax> files, std::span<const Signal> foreign,
        const Expander& expander, const Arrays& arrays, Constants& constants, Reporter& reporter,
        const Context& context);

  /// Takes a statement that is written out. Reports its errors and abandons it.
  void declare(const SignalSyntax& syntax, const FileSyntax& file);

  [[nodiscard]] const DeclaredSignal* find(std::string_view name) const;
  /// The ports of a file, in its order. Each has the `from` of any file.
  [[nodiscard]] std::vector<Signal> declared_in(const FileSyntax& file) const;
  /// Reports that a name is no signal, with what it is or may have been meant for, and abandons the
  /// statement.
  [[noreturn]] void fail_unknown(const Expression& name) const;

 private:
  void declare_map(const MapSyntax& syntax, const Source& source);
  void check_name_is_free(std::string_view name, Span place) const;
  void declare_signal(const Expression& name, DeclaredSignal declared);
  void check_agreement(const DeclaredSignal& known, const DeclaredSignal& declared);
  /// If `name` is a map's, a zone's or a value's, says so, as in "a zone of 'site'".
  [[nodiscard]] std::optional<std::string> other_meaning(std::string_view name) const;

  // signal_types.cpp
  DeclaredSignal with_type(const SignalSyntax& syntax);
  SignalType bits_type(const Expression& size);
  Integer value_of_type(const Expression& written, const DeclaredSignal& declared);
  /// One for each of `count` signals.
  std::vector<std::optional<Integer>> values_of_type(const std::optional<Expression>& written,
                                                     const DeclaredSignal& declared,
                                                     std::size_t count);

  // real_types.cpp
  Integer steps_in(const Expression& written, const Rational& step);
  SignalType steps_type(const Expression& range, const Expression& written_step);
  SignalType real_type(const SignalSyntax& syntax);
  /// That of the signal `index` among `count`.
  std::optional<Rational> real_value(const std::optional<Expression>& written, std::size_t index,
                                     std::size_t count);

  const Expander& expander_;
  const Arrays& arrays_;
  Constants& constants_;
  Reporter& reporter_;
  const Context& context_;
  std::map<std::string_view, std::pair<Span, DeclaredMap>> maps_;
  std::deque<ValueNames> enumerations_;
  std::map<std::string, DeclaredSignal, std::less<>> signals_;
  std::map<const FileSyntax*, std::vector<Signal>> declared_;
  std::size_t bits_ = 0;
  std::size_t value_names_ = 0;
};

/// As in "a number in 0..100" or "a Boolean".
std::string type_text(const SignalType& type);

}  // namespace shieldsynth::language
