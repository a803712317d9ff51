#include "concurrent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::size_t kMaxTranslations = 20;

using Translation = std::optional<std::string>;

bool is_decimal(std::string_view token) {
  return !token.empty() && token.size() < 10 &&
         token.find_first_not_of("0123456789") == std::string_view::npos;
}

/// An expression about one cycle, if our language writes it much as Verilog does.
Translation condition_of(const Tokens& tokens, std::size_t begin, std::size_t end) {
  static const std::map<std::string_view, std::string_view> kFunctions{
      {"$past", "prev"}, {"$stable", "stable"}, {"$rose", "rose"}, {"$fell", "fell"}};
  if (begin >= end) return std::nullopt;
  std::string text;
  for (std::size_t n = begin; n < end; ++n) {
    if (tokens.is(n, " && || == != < <= > >= ")) {
      text += fmt::format(" {} ", tokens[n]);
    } else if (kFunctions.contains(tokens[n])) {
      text += kFunctions.at(tokens[n]);
    } else if (tokens.is(n, " ( ) ! ") || is_decimal(tokens[n]) ||
               (tokens.is_name(n) && tokens[n][0] != '\\' && !tokens.is_name(n + 1) &&
                tokens[n + 1] != "(" && (n == begin || !tokens.is(n - 1, " ) ")))) {
      text += tokens[n];
    } else {
      return std::nullopt;
    }
  }
  return tokens.find(begin, " && || == != < <= > >= ") < end ? "(" + text + ")" : text;
}

/// What follows `|->` or `|=>` at `arrow`. A cycle in which `off` holds excuses it.
Translation consequence_of(const Tokens& tokens, std::size_t arrow, std::size_t end,
                           const Translation& off) {
  unsigned long first = tokens[arrow] == "|=>" ? 1 : 0;
  unsigned long window = 0;
  std::size_t n = arrow + 1;
  if (tokens[n] == "##" && is_decimal(tokens[n + 1])) {
    first += std::stoul(std::string(tokens[n + 1]));
    n += 2;
  } else if (tokens[n] == "##" && tokens[n + 1] == "[" && is_decimal(tokens[n + 2]) &&
             tokens[n + 3] == ":" && is_decimal(tokens[n + 4])) {
    const unsigned long low = std::stoul(std::string(tokens[n + 2]));
    first += low;
    window = std::max(low, std::stoul(std::string(tokens[n + 4]))) - low;
    n += 6;
  }
  Translation text = condition_of(tokens, n, end);
  if (!text || (off && first > 1)) return std::nullopt;
  if (off && first + window > 0) text = fmt::format("({} || {})", *off, *text);
  if (window > 0) text = fmt::format("within[{}] {}", window, *text);
  if (first == 0) return text;
  return first == 1 ? "next " + *text : fmt::format("next[{}] {}", first, *text);
}

/// The property from `n` to `end` as a formula.
Translation formula_of(const Tokens& tokens, std::size_t n, std::size_t end, Translation off) {
  if (tokens[n] == "@") n = tokens.after(n + 1);
  if (tokens[n] == "disable" && tokens[n + 1] == "iff") {
    off = condition_of(tokens, n + 3, tokens.after(n + 2) - 1);
    if (!off) return std::nullopt;
    n = tokens.after(n + 2);
  }
  const std::size_t arrow = std::min(tokens.find(n, " |-> |=> "), end);
  const Translation first = condition_of(tokens, n, arrow);
  if (!first) return std::nullopt;
  if (arrow == end) return off ? fmt::format("always {} || {}", *off, *first) : "always " + *first;
  const Translation then = consequence_of(tokens, arrow, end, off);
  if (!then) return std::nullopt;
  const std::string enabled = !off                    ? ""
                              : off->starts_with('!') ? off->substr(1) + " && "
                                                      : "!" + *off + " && ";
  return fmt::format("always {}{} -> {}", enabled, *first, *then);
}

/// A note for each simple assertion of the file.
void add_translations(const Source& source, const Tokens& tokens, Diagnostics& notes) {
  std::map<std::string_view, std::size_t> bodies;  // Of the properties that have names.
  Translation off;
  for (std::size_t n = 0; n < tokens.size() && notes.size() <= kMaxTranslations; ++n) {
    if (tokens[n] == "default" && tokens[n + 1] == "disable") {
      off = condition_of(tokens, n + 3, tokens.find(n, " ; "));
      if (!off) return;
    }
    if (tokens[n] != "property") continue;
    if (tokens[n + 2] == ";") bodies[tokens[n + 1]] = n + 3;
    if (!tokens.is(n - 1, " assert assume ") || tokens[n + 1] != "(") continue;
    const std::size_t end = tokens.after(n + 1) - 1;
    const auto named = end == n + 3 ? bodies.find(tokens[n + 2]) : bodies.end();
    const Translation formula =
        named == bodies.end()
            ? formula_of(tokens, n + 2, end, off)
            : formula_of(tokens, named->second, tokens.find(named->second, " ; endproperty "), off);
    if (!formula) continue;
    const std::string name = tokens[n - 2] == ":"    ? std::string(tokens[n - 3])
                             : named != bodies.end() ? std::string(named->first)
                                                     : fmt::format("p{}", notes.size());
    notes.push_back(
        {Severity::note, source.locate(tokens[n - 1]),
         fmt::format("in a specification, this is: {} {}: {}",
                     tokens[n - 1] == "assert" ? "rule" : "assume", printable(name), *formula)});
  }
}

}  // namespace

void refuse_concurrent_assertions(const Source& source, const Tokens& tokens, std::size_t line) {
  std::string_view rest = source.text;
  for (std::size_t n = 1; n < line; ++n) rest.remove_prefix(rest.find('\n') + 1);
  if (line == 0 || rest.empty()) return;
  // The statement that the line ends in may have begun on an earlier one.
  const std::size_t end =
      tokens.first_after(rest.substr(std::min(rest.find('\n'), rest.size() - 1)));
  std::size_t n = std::min(tokens.first_after(rest), end);
  while (n > 0 && (tokens[n - 1] != ";" || tokens[n - 1].data() >= rest.data())) --n;
  while (n < end && !tokens.is(n, " property sequence clocking |-> |=> ## iff ")) ++n;
  if (n == end) return;
  Diagnostics diagnostics{{Severity::error, source.locate(tokens[n]),
                           "Yosys cannot read concurrent assertions; write an immediate assert "
                           "with $past in an always block, or state the rule in a specification"}};
  add_translations(source, tokens, diagnostics);
  throw Error(Status::error, diagnostics);
}

}  // namespace shieldsynth::hdl
