#include "reporter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <tuple>

#include "lexer.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::size_t kMostReports = 50;

}  // namespace

void Reporter::watch(const Source& source) {
  sources_.push_back(&source);
  locators_.emplace(source.text.data(), source);
}

Location Reporter::locate(Span place) const {
  const auto after = locators_.upper_bound(place.data());
  ensure(after != locators_.begin(), "a place lies in a source");
  return std::prev(after)->second.locate(place);
}

void Reporter::add_uses(Diagnostics& error) const {
  constexpr std::size_t kMostNotes = 10;
  const Location at = error[0].where;
  for (const Use* use = use_; use != nullptr && error.size() <= kMostNotes; use = use->outer) {
    Location where = locate(use->place);
    const std::string name = in_quotes(unquoted(use->name));
    if (!use->value.empty()) {
      error.push_back({Severity::note, std::move(where),
                       fmt::format("in the round where {} is {}", name, printable(use->value))});
    } else if (where.file != at.file || where.line != at.line || at.column < where.column ||
               at.column >= where.column + where.length) {
      error.push_back({Severity::note, std::move(where), name + " is used here"});
    }
  }
}

void Reporter::report(Diagnostics error) {
  add_uses(error);
  errors_.push_back(std::move(error));
  if (errors_.size() < kMostReports) return;
  Diagnostics all = sorted_errors();
  all.push_back({Severity::note, {}, "there are too many errors to go on"});
  throw Error(Status::error, std::move(all));
}

void Reporter::error(Span place, std::string message) {
  report({{Severity::error, locate(place), std::move(message)}});
}

void Reporter::fail(Span place, std::string message) {
  error(place, std::move(message));
  throw Abandoned{};
}

void Reporter::fail(Span place, std::string message, Span other, std::string note) {
  report({{Severity::error, locate(place), std::move(message)},
          {Severity::note, locate(other), std::move(note)}});
  throw Abandoned{};
}

void Reporter::refuse(Span place, const std::string& message) const {
  Diagnostics error{{Severity::error, locate(place), message}};
  add_uses(error);
  throw Error(Status::limit, std::move(error));
}

void Reporter::warn(Span place, std::string message) {
  if (warned_.size() == kMostReports || !warned_.insert(place.data()).second) return;
  warnings_.push_back({Severity::warning, locate(place), std::move(message)});
  if (warned_.size() == kMostReports) {
    warnings_.push_back({Severity::note, {}, "further warnings of the language are left out"});
  }
}

void Reporter::throw_if_any() const {
  if (!errors_.empty()) throw Error(Status::error, sorted_errors());
}

Diagnostics Reporter::sorted_errors() const {
  std::vector<Diagnostics> errors = errors_;
  std::ranges::stable_sort(errors, {}, [&](const Diagnostics& error) {
    const Location& where = error[0].where;
    const auto file = std::ranges::find(sources_, where.file, &Source::name) - sources_.begin();
    return std::tuple(file, where.file, where.line, where.column);
  });
  Diagnostics all;
  for (const Diagnostics& error : errors) all.insert(all.end(), error.begin(), error.end());
  return all;
}

}  // namespace shieldsynth::language
