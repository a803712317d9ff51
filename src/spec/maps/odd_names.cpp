#include "odd_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "conventions.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMostOddNames = 2;
constexpr std::string_view kDigits = "0123456789";

/// `47.1001`, `(8,2002; 47,1001)`, `47°06'N` or `POINT (8.2 47.1)`; not `1.2`, nor `WP1.25`.
bool looks_like_coordinates(std::string_view name) {
  if (name.starts_with("POINT") && name.ends_with(')')) return true;
  if (name.find_first_not_of("0123456789.,;+- ()[]/'\"°′″NSEW") != std::string_view::npos) {
    return false;
  }
  if (name.find("°") != std::string_view::npos) return true;
  const std::size_t point = name.find_first_of(".,");
  if (point == std::string_view::npos) return false;
  const std::size_t end = std::min(name.find_first_not_of(kDigits, point + 1), name.size());
  const bool is_pair =
      std::ranges::count(name, '.') == 2 && name.find_first_of(" ,;") != std::string_view::npos;
  return end - point > 2 || is_pair;
}

bool looks_rounded(std::string_view name) {
  return name.find('+', 1) != std::string_view::npos && decimal_number(name);
}

}  // namespace

std::optional<std::string> OddNames::add(const std::string& name,
                                         const std::function<Location()>& place) {
  ++names_;
  const auto [alike, is_new] = spellings_.emplace(bare_word(name), name);
  if (number_in_name(name)) return std::nullopt;
  if (++words_ <= kMostOddNames) {
    first_words_.push_back({Severity::warning, place(),
                            in_quotes(name) + " is taken as a waypoint, though most are numbers"});
  }
  if (looks_like_coordinates(name) && ++coordinates_ == 1) {
    first_coordinate_.push_back(
        {Severity::warning, place(),
         fmt::format("{} is taken as a waypoint's name, though these look like coordinates; a row "
                     "is a leg, and positions are read from GeoJSON, KML or a mission",
                     in_quotes(name))});
  }
  if (looks_rounded(name)) {
    return fmt::format(
        "{} is taken as a name, though it looks like a number that was rounded; "
        "save the column as text",
        in_quotes(name));
  }
  if (is_new) return std::nullopt;
  return fmt::format("{} and {} are taken as two waypoints; if they are one, spell them alike",
                     in_quotes(name), in_quotes(alike->second));
}

/// A word or two among numbers tend to be a row of units or totals, or a misprint.
Diagnostics OddNames::at_end() const {
  if (coordinates_ > 0 && 3 * coordinates_ >= names_) return first_coordinate_;
  return words_ <= kMostOddNames && names_ > 2 * words_ ? first_words_ : Diagnostics();
}

}  // namespace shieldsynth
