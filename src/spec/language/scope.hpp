// The maps and signals that all files of one call share.
#pragma once

#include <deque>
#include <map>
#include <span>

#include "map_builder.hpp"

namespace shieldsynth::language {

struct DeclaredSignal {
  Signal signal;
  const ValueNames* values = nullptr;  ///< Of an enumeration or a map.
  const FileSyntax* file = nullptr;    ///< Null if only a file of another format declares it.
};

/// Making one reports the errors of all declarations.
class Scope {
 public:
  /// `foreign` holds the signals of files in other formats. The files must outlive the scope.
  Scope(std::span<const FileSyntax> files, std::span<const Signal> foreign, Constants& constants,
        Reporter& reporter, const Context& context);

  [[nodiscard]] const DeclaredSignal* find(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> signal_names() const;
  /// The signals of the file with this index, in its order. Each has the `from` of any file.
  [[nodiscard]] std::vector<Signal> declared_in(std::size_t file) const;
  /// If `name` is a map's, a zone's or a value's, says so, as in "a zone of 'site'".
  [[nodiscard]] std::optional<std::string> other_meaning(std::string_view name) const;

 private:
  void declare_map(const MapSyntax& syntax, const Source& source, const Context& context);
  DeclaredSignal with_type(const SignalSyntax& syntax);
  std::int64_t value_before(const Expression& from, const DeclaredSignal& declared);
  void declare_signal(Span name, DeclaredSignal declared);
  void check_agreement(const DeclaredSignal& known, const DeclaredSignal& declared);

  Constants& constants_;
  Reporter& reporter_;
  std::map<std::string_view, std::pair<Span, DeclaredMap>> maps_;
  std::deque<ValueNames> enumerations_;
  std::map<std::string, DeclaredSignal, std::less<>> signals_;
  std::vector<std::vector<Signal>> declared_;
  std::size_t bits_ = 0;
};

/// As a declaration writes it, such as `0..100`; but "a Boolean".
std::string type_text(const SignalType& type);

}  // namespace shieldsynth::language
