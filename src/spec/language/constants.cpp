#include "constants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "expression_parser.hpp"
#include "limits.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string ConstantValue::text() const {
  if (form == Form::truth) return number != 0 ? "true" : "false";
  if (form == Form::wide_number) return "0x" + wide.hexadecimal();
  if (form == Form::decimal) return Rational(number, denominator).text();
  return form == Form::number ? fmt::to_string(number) : std::string(name);
}

Constants::Constants(std::span<const FileSyntax> files,
                     const std::map<std::string, std::string>& defines, Reporter& reporter,
                     const Context& context)
    : files_(files), reporter_(reporter), context_(context) {
  for (const FileSyntax& file : files) {
    doubtful_.insert(file.doubtful.begin(), file.doubtful.end());
    for (const ConstantSyntax& constant : file.block.constants) {
      entries_.emplace(unquoted(constant.name), Entry{constant.name, &constant.value});
    }
  }
  for (const auto& [name, text] : defines) define(name, text);
}

void Constants::settle(Expand expand) {
  expand_ = std::move(expand);
  settle_clock();
  for (const FileSyntax& file : files_) {
    for (const ConstantSyntax& constant : file.block.constants) {
      context_.check();
      attempt([&] { check_agreement(constant); });
    }
  }
}

void Constants::check_agreement(const ConstantSyntax& constant) {
  Entry& entry = entries_.at(unquoted(constant.name));
  const ConstantValue first = value_of(entry, constant.name);
  if (entry.is_overridden || entry.expression == &constant.value) return;
  if (const ConstantValue second = value(expand_(constant.value)); second != first) {
    reporter_.fail(constant.name,
                   fmt::format("{} is {} here, but has another value already",
                               in_quotes(unquoted(constant.name)), second.text()),
                   entry.place, fmt::format("it is {} here", first.text()));
  }
}

void Constants::define(const std::string& name, const std::string& text) {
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
    Cursor cursor(source.text, reporter_, context_);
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
    const bool known = attempt([&] { entry.value = value(expand_(*entry.expression)); });
    entry.stage = known ? Stage::done : Stage::failed;
  }
  if (entry.stage == Stage::failed) throw Abandoned{};
  return entry.value;
}

ConstantValue Constants::value(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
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

Integer Constants::number(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const ConstantValue found = value(expression);
  if (found.form == Form::number) return found.number;
  if (found.form == Form::wide_number) {
    reporter_.refuse(expression.text,
                     fmt::format("this number is past the limit of {}; a larger one can only be "
                                 "compared with bits, by '==' or '!='",
                                 kMaxNumberText));
  }
  if (found.form == Form::decimal) {
    const std::string value = expression.form == Form::decimal ? "" : "; it is " + found.text();
    reporter_.fail(expression.text,
                   in_quotes(on_one_line(expression.text)) + " is not a whole number" + value);
  }
  if (expression.form != Form::name) reporter_.fail(expression.text, "expected a number");
  const auto entry = entries_.find(expression.name());
  if (entry == entries_.end()) fail_unknown(expression, "constant", names());
  reporter_.fail(expression.mark,
                 fmt::format("expected a number, but {} is {}", in_quotes(entry->first),
                             in_quotes(found.text())),
                 entry->second.expression->text, "it gets that value here");
}

bool Constants::truth(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const ConstantValue found = value(expression);
  if (found.form == Form::truth) return found.number != 0;
  if (expression.form == Form::name && !place(expression.name())) {
    fail_unknown(expression, "constant", names());
  }
  reporter_.fail(expression.text, "expected 'true' or 'false'");
}

std::pair<Integer, Integer> Constants::range(const Expression& expression) {
  const Integer low = number(expression.operands[0]);
  const Integer high = number(expression.operands[1]);
  check_order(expression);
  return {low, high};
}

void Constants::check_order(const Expression& range) {
  const ConstantValue low = value(range.operands[0]);
  const ConstantValue high = value(range.operands[1]);
  const Rational first = exact(range.operands[0]);
  const Rational last = exact(range.operands[1]);
  const bool is_empty = low.denominator == high.denominator
                            ? low.number > high.number
                            : exactly(range.text, reporter_, [&] { return first > last; });
  if (!is_empty) return;
  reporter_.fail(range.text, fmt::format("the range {}..{} is empty; the lower end comes first",
                                         low.text(), high.text()));
}

Integer Constants::bound(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const Integer steps = number(expression);
  if (steps < 0) {
    reporter_.fail(expression.text,
                   fmt::format("a bound cannot be negative, and this is {}", steps));
  }
  if (steps > kMaxBound) {
    reporter_.refuse(expression.text,
                     fmt::format("the bound {} is past the limit of {}", steps, kMaxBoundText));
  }
  return steps;
}

Integer Constants::divisor(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const Integer found = number(expression);
  if (found > 0) return found;
  reporter_.fail(expression.text, fmt::format("a divisor must be positive, and this is {}", found));
}

bool Constants::is_doubtful(const Expression& name) const {
  std::string_view stem = name.name();
  while (!doubtful_.contains(stem)) {
    if (name.spelling.empty() || stem.rfind('_') == std::string_view::npos) return false;
    stem = stem.substr(0, stem.rfind('_'));
  }
  return true;
}

void Constants::fail_unknown(const Expression& name, std::string_view what,
                             std::span<const std::string_view> known) const {
  if (is_doubtful(name)) throw Abandoned{};
  reporter_.fail(name.mark, fmt::format("unknown {} {}{}", what, in_quotes(name.name()),
                                        did_you_mean(name.name(), known)));
}

}  // namespace shieldsynth::language
