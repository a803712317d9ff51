// Constants, `--define`, and the values that are known before the first step.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>

#include "shieldsynth/base/context.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

struct ConstantValue {
  Form form = Form::number;  ///< `number`, `truth`, or `name` for a waypoint, a zone or the like.
  std::int64_t number = 0;
  std::string_view name;

  bool operator==(const ConstantValue&) const = default;
  /// As a specification writes it.
  [[nodiscard]] std::string text() const;
};

/// Members that take an expression report its errors and abandon the statement.
class Constants {
 public:
  /// The files must outlive it.
  Constants(std::span<const FileSyntax> files, const std::map<std::string, std::string>& defines,
            Reporter& reporter, const Context& context);

  /// Where the constant is declared, if there is one of that name.
  [[nodiscard]] std::optional<Span> place(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> names() const;

  /// A name that is no constant's stands for itself.
  ConstantValue value(const Expression& expression);
  std::int64_t number(const Expression& expression);
  /// The ends of a range that is not empty.
  std::pair<std::int64_t, std::int64_t> range(const Expression& expression);

  /// `a + b` and `a * b`, refused at `place` if they pass the limit of numbers.
  [[nodiscard]] std::int64_t sum(std::int64_t a, std::int64_t b, Span place) const;
  [[nodiscard]] std::int64_t product(std::int64_t a, std::int64_t b, Span place) const;

  /// Reports that `name` is no known `what`, unless a broken declaration may have been its own.
  [[noreturn]] void fail_unknown(Span name, std::string_view what,
                                 std::span<const std::string_view> known) const;
  void doubt(std::string_view name) { doubtful_.insert(name); }

 private:
  enum class Stage : std::uint8_t { waiting, begun, done, failed };
  struct Entry {
    Span place;
    const Expression* expression;
    bool is_overridden = false;
    Stage stage = Stage::waiting;
    ConstantValue value;
  };

  void define(const std::string& name, const std::string& text, const Context& context);
  ConstantValue value_of(Entry& entry, Span use);
  ConstantValue compute(const Expression& expression);

  Reporter& reporter_;
  std::map<std::string_view, Entry> entries_;
  std::set<std::string_view> doubtful_;
  std::deque<Source> define_sources_;
  std::deque<Expression> define_values_;
  unsigned depth_ = 0;
};

}  // namespace shieldsynth::language
