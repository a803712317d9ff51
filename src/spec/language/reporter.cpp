#include "reporter.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

namespace shieldsynth::language {
namespace {

constexpr std::size_t kMostReports = 50;

}  // namespace

Location Reporter::locate(Span place) const {
  for (const Source* source : sources_) {
    const char* start = source->text.data();
    if (std::less_equal{}(start, place.data()) &&
        std::less_equal{}(place.data(), start + source->text.size())) {
      return source->locate(place);
    }
  }
  throw Error(Status::internal, "a place lies in no source");
}

void Reporter::report(Diagnostics error) {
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
  throw Error(Status::limit, message, locate(place));
}

void Reporter::warn(Span place, std::string message) {
  if (++warned_ > kMostReports) return;
  warnings_.push_back({Severity::warning, locate(place), std::move(message)});
  if (warned_ == kMostReports) {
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
