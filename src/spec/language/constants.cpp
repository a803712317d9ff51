#include "constants.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "expression_parser.hpp"
#include "limits.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string ConstantValue::text() const {
  if (form == Form::truth) return number != 0 ? "true" : "false";
  return form == Form::number ? std::to_string(number) : std::string(name);
}

Constants::Constants(std::span<const FileSyntax> files,
                     const std::map<std::string, std::string>& defines, Reporter& reporter,
                     const Context& context)
    : reporter_(reporter) {
  for (const FileSyntax& file : files) {
    doubtful_.insert(file.doubtful.begin(), file.doubtful.end());
    for (const ConstantSyntax& constant : file.constants) {
      entries_.emplace(unquoted(constant.name), Entry{constant.name, &constant.value});
    }
  }
  for (const auto& [name, text] : defines) define(name, text, context);
  for (const FileSyntax& file : files) {
    for (const ConstantSyntax& constant : file.constants) {
      context.check();
      Entry& entry = entries_.at(unquoted(constant.name));
      attempt([&] {
        const ConstantValue first = value_of(entry, constant.name);
        if (entry.is_overridden || entry.expression == &constant.value) return;
        if (const ConstantValue second = value(constant.value); second != first) {
          reporter_.fail(constant.name,
                         fmt::format("{} is {} here, but has another value already",
                                     in_quotes(unquoted(constant.name)), second.text()),
                         entry.place, fmt::format("it is {} here", first.text()));
        }
      });
    }
  }
}

void Constants::define(const std::string& name, const std::string& text, const Context& context) {
  const auto found = entries_.find(name);
  if (found == entries_.end()) {
    if (doubtful_.contains(name)) return;
    reporter_.report({{Severity::error,
                       {},
                       fmt::format("--define names {}, but there is no such constant{}",
                                   in_quotes(name), did_you_mean(name, names()))}});
    return;
  }
  Entry& entry = found->second;
  const Source& source = define_sources_.emplace_back(Source{"--define " + name, text});
  reporter_.watch(source);
  entry.is_overridden = true;
  const bool read = attempt([&] {
    Cursor cursor(source.text, reporter_, context);
    entry.expression = &define_values_.emplace_back(parse_formula(cursor));
    if (!cursor.at(TokenKind::text_end)) cursor.fail_expected("the end of the value");
  });
  if (!read) entry.stage = Stage::failed;
}

std::optional<Span> Constants::place(std::string_view name) const {
  const auto found = entries_.find(name);
  if (found == entries_.end()) return std::nullopt;
  return found->second.place;
}

std::vector<std::string_view> Constants::names() const {
  std::vector<std::string_view> all;
  all.reserve(entries_.size());
  for (const auto& [name, entry] : entries_) all.push_back(name);
  return all;
}

ConstantValue Constants::value_of(Entry& entry, Span use) {
  if (entry.stage == Stage::begun) {
    reporter_.fail(use, fmt::format("{} is defined by itself", in_quotes(unquoted(use))));
  }
  if (entry.stage == Stage::waiting) {
    entry.stage = Stage::begun;
    const bool known = attempt([&] { entry.value = value(*entry.expression); });
    entry.stage = known ? Stage::done : Stage::failed;
  }
  if (entry.stage == Stage::failed) throw Abandoned{};
  return entry.value;
}

ConstantValue Constants::value(const Expression& expression) {
  if (++depth_ > kMaxNesting) {
    reporter_.refuse(expression.mark,
                     fmt::format("constants are nested deeper than the limit of {}", kMaxNesting));
  }
  ConstantValue result;
  const bool known = attempt([&] { result = compute(expression); });
  --depth_;
  if (!known) throw Abandoned{};
  return result;
}

ConstantValue Constants::compute(const Expression& expression) {
  switch (expression.form) {
    case Form::number:
    case Form::truth:
      return {expression.form, expression.value};
    case Form::name: {
      const auto found = entries_.find(unquoted(expression.mark));
      if (found == entries_.end()) return {Form::name, 0, unquoted(expression.mark)};
      return value_of(found->second, expression.mark);
    }
    case Form::minus:
      return {Form::number, -number(expression.operands[0])};
    case Form::sum:
    case Form::product: {
      const bool adds = expression.form == Form::sum;
      std::int64_t total = adds ? 0 : 1;
      for (const Expression& operand : expression.operands) {
        total = adds ? sum(total, number(operand), expression.text)
                     : product(total, number(operand), expression.text);
      }
      return {Form::number, total};
    }
    default:
      reporter_.fail(expression.text,
                     "expected a constant: a number, which may be computed with '+', '-' and '*', "
                     "'true', 'false', or a name");
  }
}

std::int64_t Constants::number(const Expression& expression) {
  const ConstantValue found = value(expression);
  if (found.form == Form::number) return found.number;
  if (expression.form != Form::name) reporter_.fail(expression.text, "expected a number");
  const auto entry = entries_.find(unquoted(expression.mark));
  if (entry == entries_.end()) fail_unknown(expression.mark, "constant", names());
  reporter_.fail(expression.mark,
                 fmt::format("expected a number, but {} is {}", in_quotes(entry->first),
                             in_quotes(found.text())),
                 entry->second.expression->text, "it gets that value here");
}

std::pair<std::int64_t, std::int64_t> Constants::range(const Expression& expression) {
  const std::int64_t low = number(expression.operands[0]);
  const std::int64_t high = number(expression.operands[1]);
  if (low > high) {
    reporter_.fail(expression.text,
                   fmt::format("the range {}..{} is empty; the lower end comes first", low, high));
  }
  return {low, high};
}

std::int64_t Constants::sum(std::int64_t a, std::int64_t b, Span place) const {
  if (std::abs(a + b) > kMaxNumber) {
    reporter_.refuse(place, fmt::format("this sum can pass the limit of {}", kMaxNumber));
  }
  return a + b;
}

std::int64_t Constants::product(std::int64_t a, std::int64_t b, Span place) const {
  if (a != 0 && std::abs(b) > kMaxNumber / std::abs(a)) {
    reporter_.refuse(place, fmt::format("this product can pass the limit of {}", kMaxNumber));
  }
  return a * b;
}

void Constants::fail_unknown(Span name, std::string_view what,
                             std::span<const std::string_view> known) const {
  if (doubtful_.contains(unquoted(name))) throw Abandoned{};
  reporter_.fail(name, fmt::format("unknown {} {}{}", what, in_quotes(unquoted(name)),
                                   did_you_mean(unquoted(name), known)));
}

}  // namespace shieldsynth::language
