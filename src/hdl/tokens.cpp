#include "tokens.hpp"

#include <algorithm>
#include <array>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::string_view kBlanks = " \t\n\f\r";
constexpr std::array<std::string_view, 13> kLongOperators{
    "===", "!==", "|->", "|=>", "==", "!=", "<=", ">=", "##", "&&", "||", "+:", "-:"};

bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) { return starts_name(c) || (c >= '0' && c <= '9') || c == '$'; }

std::size_t length_through(std::string_view text, std::string_view end) {
  const std::size_t at = text.find(end, 2);
  return at == std::string_view::npos ? text.size() : at + end.size();
}

std::size_t token_length(std::string_view text) {
  std::size_t length = 1;
  if (text[0] == '\\') return std::min(text.find_first_of(kBlanks), text.size());
  if (text[0] == '"') {
    while (length < text.size() && text[length] != '"' && text[length] != '\n') {
      length += text[length] == '\\' ? 2 : 1;
    }
    return std::min(length + 1, text.size());
  }
  if (continues_name(text[0]) || text[0] == '`' || text[0] == '\'') {
    bool is_based = text[0] == '\'';
    for (; length < text.size(); ++length) {
      if (text[length] == '\'' && text[0] >= '0' && text[0] <= '9') {
        is_based = true;
      } else if (!continues_name(text[length]) && !(is_based && text[length] == '?')) {
        break;
      }
    }
    return length;
  }
  for (const std::string_view mark : kLongOperators) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 1;
}

bool opens(std::string_view token) { return token == "(" || token == "[" || token == "{"; }
bool closes(std::string_view token) { return token == ")" || token == "]" || token == "}"; }

}  // namespace

Tokens::Tokens(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
    if (text.empty()) return;
    std::size_t length = 0;
    if (text.starts_with("//") || text.starts_with("/*")) {
      length = length_through(text, text[1] == '/' ? "\n" : "*/");
      comments_.push_back(trimmed(text.substr(0, length)));
    } else if (text.starts_with("(*") && (*this)[size() - 1] != "@") {
      length = length_through(text, "*)");
    } else if (text.starts_with("`file_p")) {  // Yosys's marks of where an included file is.
      length = length_through(text, "\n");
    } else {
      length = token_length(text);
      tokens_.push_back(text.substr(0, length));
    }
    text.remove_prefix(length);
  }
}

bool Tokens::is(std::size_t n, std::string_view words) const {
  return n < size() && is_among(tokens_[n], words);
}

bool Tokens::is_name(std::size_t n) const {
  return n < size() &&
         (starts_name(tokens_[n][0]) || (tokens_[n][0] == '\\' && tokens_[n] != "\\"));
}

std::size_t Tokens::after(std::size_t n) const {
  std::size_t depth = 0;
  for (; n < size(); ++n) {
    if (opens(tokens_[n])) ++depth;
    if (closes(tokens_[n]) && depth > 0) --depth;
    if (depth == 0) return n + 1;
  }
  return size();
}

std::size_t Tokens::find(std::size_t n, std::string_view words) const {
  while (n < size() && !closes(tokens_[n]) && !is(n, words)) n = after(n);
  return std::min(n, size());
}

std::size_t Tokens::first_after(std::string_view place) const {
  const auto starts_before = [&](std::string_view token) { return token.data() <= place.data(); };
  return std::ranges::partition_point(tokens_, starts_before) - tokens_.begin();
}

std::string Tokens::joined(std::size_t begin, std::size_t end) const {
  std::string text;
  for (std::size_t n = begin; n < end; ++n) {
    const bool apart = n > begin && tokens_[n - 1].end() != tokens_[n].begin();
    if (tokens_[n] != "\\") text.append(apart ? " " : "").append(tokens_[n]);
  }
  return end > begin && tokens_[end - 1][0] == '\\' ? text + " " : text;
}

}  // namespace shieldsynth::hdl
