#include "conventions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "chart.hpp"
#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/base/truth_words.hpp"

namespace shieldsynth {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool holds_one_of(std::string_view word, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return word.find(part) != std::string_view::npos; });
}

bool means_one_way(std::string_view word) {
  return is_one_of(word, {"oneway", "1way", "directed", "unidirectional"});
}

bool means_both_ways(std::string_view word) {
  return is_one_of(word, {"both", "bothways", "twoway", "2way", "bidirectional", "undirected"});
}

/// `Is one-way? (y/n)` is `oneway`. `oneway:bicycle` and `direction (deg)` are something else.
std::string heading_word(std::string_view key) {
  std::string word = bare_word(key);
  for (const std::string_view tail :
       {"(y/n)", "(yes/no)", "(true/false)", "(1/0)", "(0/1)", "?", ":"}) {
    if (word.ends_with(tail)) word.resize(word.size() - tail.size());
  }
  return word.starts_with("is") ? word.substr(2) : word;
}

/// 0 if `unit` is none. It may stand in brackets.
double metres_in(std::string_view unit) {
  if (unit.size() > 2 && (unit[0] == '(' || unit[0] == '[')) unit = unit.substr(1, unit.size() - 2);
  if (is_one_of(unit, {"", "m", "metres", "meters", "inmetres", "inmeters"})) return 1;
  if (unit == "km") return 1000;
  return is_one_of(unit, {"ft", "feet"}) ? 0.3048 : 0;
}

}  // namespace

std::string bare_word(std::string_view text) {
  std::string word = name_key(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return word;
}

std::optional<std::int64_t> number_in_name(std::string_view name) {
  constexpr std::size_t kMostCharacters = 15;
  std::int64_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  if (name.size() > kMostCharacters || std::to_string(number) != name) return std::nullopt;
  return number;
}

std::string waypoint_name(std::string_view text) {
  text = trimmed(text);
  const std::string key = name_key(text);
  const std::size_t point = key.find('.');
  const std::size_t first = key.starts_with('-') ? 1 : 0;
  const bool is_whole = point != std::string::npos && point > first && point + 1 < key.size() &&
                        key.find_first_not_of("0123456789", first) == point &&
                        (key[first] != '0' || point == 1) &&
                        key.find_first_not_of('0', point + 1) == std::string::npos;
  if (is_whole) return key.substr(0, point);
  return key.empty() || number_in_name(key) ? key : printable(text);
}

std::optional<double> decimal_number(std::string_view text) {
  std::string digits(text.substr(text.starts_with('+') ? 1 : 0));
  std::ranges::replace(digits, ',', '.');
  double number = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, problem] = std::from_chars(digits.data(), end, number);
  if (stop != end || problem != std::errc() || !std::isfinite(number)) return std::nullopt;
  return number;
}

Heading::Heading(std::string_view text) : text_(text), word_(heading_word(text)) {
  constexpr std::string_view kLength = "length";
  if (word_.starts_with(kLength)) unit_ = metres_in(std::string_view(word_).substr(kLength.size()));
}

bool Heading::tells_way() const {
  return word_ == "direction" || means_one_way(word_) || means_both_ways(word_);
}

bool Heading::hints_at_way() const {
  return word_ == "dir" || holds_one_of(word_, {"oneway", "twoway", "bothway", "direct"});
}

bool Heading::hints_at_length() const {
  return word_ == "len" || holds_one_of(word_, {"leng", "dist", "metres", "meters"});
}

std::optional<Way> Heading::way_of(std::string_view value) const {
  if (const std::optional<Way> way = named_way(value)) return way;
  if (value.empty() || is_type()) return Way::both;
  if (decimal_number(value) == -1) return Way::backward;
  const std::string word = bare_word(value);
  if (word.empty()) return Way::both;
  const std::optional<bool> truth = word == "x" ? true : truth_of_word(waypoint_name(word));
  if (!truth) return std::nullopt;
  if (means_one_way(word_)) return *truth ? Way::forward : Way::both;
  if (means_both_ways(word_)) return *truth ? Way::both : Way::forward;
  return std::nullopt;
}

std::optional<double> Heading::metres_of(std::string_view value) const {
  const std::size_t end = std::min(value.find_first_not_of("0123456789.,eE+"), value.size());
  const std::string_view digits = value.substr(0, end);
  // `1,200` is over a thousand in one country, and little more than one in the next.
  if (const std::size_t comma = digits.find(',');
      comma <= 3 && comma + 4 == digits.size() && digits[0] != '0') {
    return std::nullopt;
  }
  const std::optional<double> number = decimal_number(digits);
  const double unit = end == value.size() ? unit_ : metres_in(bare_word(value.substr(end)));
  if (!number || unit == 0 || *number * unit > kMaxLegMetres) return std::nullopt;
  return *number * unit;
}

std::string Heading::unknown_way(std::string_view value) const {
  return fmt::format("{} cannot be {}; write {}", in_quotes(text_), in_quotes(value),
                     way_of("yes") ? "'yes' or 'no'" : "'both', 'forward' or 'backward'");
}

std::string Heading::unknown_length(std::string_view value) const {
  return fmt::format("{} cannot be {}; write a number such as 1200 or 12.5, of at most {} metres",
                     in_quotes(text_), in_quotes(value), kMaxLegMetres);
}

std::string Heading::ignored_way() const {
  return fmt::format(
      "{} is ignored; the direction of a leg is read from one 'oneway' or 'direction'",
      in_quotes(text_));
}

std::string Heading::ignored_length() const {
  return fmt::format("{} is ignored; the length of a leg is read from one 'length', in metres",
                     in_quotes(text_));
}

std::optional<Way> named_way(std::string_view value) {
  const std::string word = bare_word(value);
  if (is_one_of(value, {"<-", "←"}) || is_one_of(word, {"backward", "backwards", "reverse"})) {
    return Way::backward;
  }
  if (is_one_of(value, {"->", "→"}) || is_one_of(word, {"forward", "forwards"}) ||
      means_one_way(word)) {
    return Way::forward;
  }
  if (is_one_of(value, {"<->", "↔"}) || means_both_ways(word)) return Way::both;
  return std::nullopt;
}

bool suggests_one_way(std::string_view value) {
  if (value.empty() || decimal_number(value)) return false;
  if (const std::optional<Way> way = named_way(value)) return *way != Way::both;
  const std::string word = bare_word(value);
  return is_one_of(word, {">", "<", "=>", "<=", "fwd", "reversed", "roundabout", "directional"}) ||
         holds_one_of(word, {"oneway", "onedirection", "unidirection", "forwardonly", "einbahn",
                             "sensunique", "sensounico", "sentido"});
}

}  // namespace shieldsynth
