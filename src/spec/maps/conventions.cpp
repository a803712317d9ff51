#include "conventions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "map_file.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool means_one_way(std::string_view word) { return is_among(word, {"oneway", "directed"}); }

bool means_both_ways(std::string_view word) {
  return is_among(word, {"both", "bothways", "twoway", "bidirectional", "undirected"});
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

}  // namespace

std::string bare_word(std::string_view text) {
  std::string word;
  for (const char c : text) {
    if (c == ' ' || c == '-' || c == '_') continue;
    word += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return word;
}

std::string waypoint_name(std::string_view text) {
  text = trimmed(text);
  const std::size_t point = text.find('.');
  const bool is_whole = point != std::string_view::npos && point + 1 < text.size() &&
                        text.find_first_not_of('0', point + 1) == std::string_view::npos &&
                        number_in_name(text.substr(0, point));
  return printable(is_whole ? text.substr(0, point) : text);
}

bool tells_way(std::string_view key) {
  const std::string word = heading_word(key);
  return word == "direction" || means_one_way(word) || means_both_ways(word);
}

bool hints_at_way(std::string_view key) {
  const std::string word = bare_word(key);
  const auto holds = [&](std::string_view part) { return word.find(part) != std::string::npos; };
  return word == "dir" || holds("oneway") || holds("twoway") || holds("bothway") || holds("direct");
}

std::string ignored_way(std::string_view key) {
  return fmt::format(
      "{} is ignored; the direction of a leg is read from one 'oneway' or 'direction'",
      in_quotes(key));
}

std::optional<Way> way_of(std::string_view key, std::string_view value) {
  const std::string word = bare_word(value);
  if (value == "-1" || value == "<-" || is_among(word, {"backward", "reverse"})) {
    return Way::backward;
  }
  if (value == "->" || word == "forward" || means_one_way(word)) return Way::forward;
  if (word.empty() || value == "<->" || means_both_ways(word)) return Way::both;
  const bool yes = is_among(word, {"yes", "y", "true", "1", "1.0", "x", "wahr", "vrai"});
  const bool no = is_among(word, {"no", "n", "false", "0", "0.0", "falsch", "faux"});
  if (!yes && !no) return std::nullopt;
  if (means_one_way(heading_word(key))) return yes ? Way::forward : Way::both;
  if (means_both_ways(heading_word(key))) return yes ? Way::both : Way::forward;
  return std::nullopt;
}

std::string unknown_way(std::string_view key, std::string_view value) {
  return fmt::format("{} cannot be {}; write {}", in_quotes(key), in_quotes(value),
                     way_of(key, "yes") ? "'yes' or 'no'" : "'both', 'forward' or 'backward'");
}

}  // namespace shieldsynth
