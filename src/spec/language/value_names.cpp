#include "value_names.hpp"

#include <fmt/format.h>

#include <numeric>

#include "../maps/chart.hpp"
#include "lexer.hpp"
#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string needs_quotes(Span name) {
  return fmt::format("this reads as a sum; write the name in quotes: \"{}\"", printable(name));
}

void ValueNames::declare(const Expression& item) {
  const auto declare_one = [&](const std::string& name) {
    if (find(name)) reporter_->fail(item.text, fmt::format("{} is listed twice", in_quotes(name)));
    add(name, item.text);
  };
  if (item.form == Form::range) {
    const auto [low, high] = constants_->range(item);
    for (Integer number = low; number <= high; ++number) declare_one(fmt::to_string(number));
  } else if (item.form == Form::name) {
    declare_one(std::string(item.name()));
  } else {
    declare_one(fmt::to_string(constants_->number(item)));
  }
}

Code ValueNames::add(const std::string& name, Span place) {
  const auto [entry, added] = codes_.emplace(name_key(name), static_cast<Code>(names_.size()));
  if (added) {
    const std::optional<std::int64_t> number = number_in_name(name);
    if (names_.empty()) first_number_ = number;
    if (first_number_ && number != *first_number_ + std::ssize(names_)) first_number_.reset();
    names_.push_back(name);
  }
  if (names_.size() > kMaxWaypoints) {
    reporter_->refuse(place,
                      fmt::format("there are more {}s than the limit of {}", what_, kMaxWaypoints));
  }
  return entry->second;
}

std::optional<Code> ValueNames::find(std::string_view name) const {
  const auto found = codes_.find(name_key(name));
  if (found == codes_.end()) return std::nullopt;
  return found->second;
}

Code ValueNames::code(const Expression& item) const {
  const Reporter::Inside inside(*reporter_, item.use);
  if (item.form == Form::name || item.form == Form::number) {
    if (const std::optional<Code> found = find(item.name())) return *found;
  }
  if (item.form == Form::sum && find(item.text))
    reporter_->fail(item.text, needs_quotes(item.text));
  const std::string name = constants_->value(item).text();
  if (const std::optional<Code> found = find(name)) return *found;
  fail_unknown(item, name);
}

std::vector<Code> ValueNames::codes(const Expression& item) const {
  if (item.form != Form::range) return {code(item)};
  const Code first = code(item.operands[0]);
  const Code last = code(item.operands[1]);
  const std::optional<std::int64_t> low = number_in_name(names_[first]);
  const std::optional<std::int64_t> high = number_in_name(names_[last]);
  if (low && high ? *low > *high : first > last) {
    reporter_->fail(item.text, "the range is empty; the lower end comes first");
  }
  std::vector<Code> found;
  if (!low || !high) {
    found.resize(last - first + 1);
    std::iota(found.begin(), found.end(), first);
    return found;
  }
  for (Code code = 0; code < names_.size(); ++code) {
    const std::optional<std::int64_t> number = number_in_name(names_[code]);
    if (number && *number >= *low && *number <= *high) found.push_back(code);
  }
  return found;
}

void ValueNames::fail_unknown(const Expression& item, const std::string& name) const {
  constexpr std::size_t kFewEnoughToList = 8;
  std::string hint;
  if (!number_in_name(name)) {
    hint = did_you_mean(name, std::vector<std::string_view>(names_.begin(), names_.end()));
  }
  if (hint.empty() && first_number()) {
    hint = fmt::format("; there are {}..{}", names_.front(), names_.back());
  } else if (hint.empty() && names_.size() <= kFewEnoughToList) {
    hint = (names_.size() == 1 ? "; there is only " : "; there are ") + printable(listed(names_));
  }
  reporter_->fail(item.text, fmt::format("unknown {} {}{}", what_, in_quotes(name), hint));
}

}  // namespace shieldsynth::language
