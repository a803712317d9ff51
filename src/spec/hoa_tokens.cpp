#include "hoa_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

bool is_hoa_digit(char c) { return c >= '0' && c <= '9'; }

bool is_hoa_word_part(char c) {
  return is_hoa_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         c == '-' || c == '.';
}

/// The length of the blanks and whole comments, which may nest, at the start of `text`.
std::size_t hoa_blank_length(std::string_view text) {
  for (std::size_t at = 0;;) {
    at = std::min(text.find_first_not_of(" \t\n\f\v", at), text.size());
    if (!text.substr(at).starts_with("/*")) return at;
    const std::size_t start = at;
    std::size_t depth = 0;
    do {
      if (at + 2 > text.size()) return start;
      const std::string_view pair = text.substr(at, 2);
      if (pair == "/*") ++depth;
      if (pair == "*/") --depth;
      at += pair == "/*" || pair == "*/" ? 2 : 1;
    } while (depth > 0);
  }
}

}  // namespace

bool is_hoa(const Source& source) {
  return std::string_view(source.text).substr(hoa_blank_length(source.text)).starts_with("HOA:");
}

HoaTokens::HoaTokens(const Source& source, Context context)
    : source_(source), context_(std::move(context)), rest_(source.text), text_(rest_.substr(0, 0)) {
  take();
}

std::string_view HoaTokens::take() {
  if (++taken_ % 16384 == 0) context_.check(taken_);
  const std::string_view taken = text_;
  rest_.remove_prefix(hoa_blank_length(rest_));
  if (rest_.starts_with("/*")) fail(rest_.substr(0, 2), "this comment is never closed");
  std::size_t length = 1;
  const auto extend = [&](auto belongs) {
    while (length < rest_.size() && belongs(rest_[length])) ++length;
  };
  if (rest_.empty()) {
    kind_ = Kind::end_of_file;
    text_ = taken.substr(taken.size());
    return taken;
  }
  if (is_hoa_digit(rest_[0])) {
    kind_ = Kind::number;
    extend(is_hoa_digit);
  } else if (rest_[0] == '"') {
    kind_ = Kind::string;
    while (length < rest_.size() && rest_[length] != '"') length += rest_[length] == '\\' ? 2 : 1;
    if (++length > rest_.size()) fail(rest_.substr(0, 1), "this string is never closed");
  } else if (rest_.starts_with("--")) {
    kind_ = Kind::marker;
    length = 2;
    extend([](char c) { return c >= 'A' && c <= 'Z'; });
    if (rest_.substr(length).starts_with("--")) length += 2;
  } else if (rest_[0] == '@' || is_hoa_word_part(rest_[0])) {
    kind_ = rest_[0] == '@' ? Kind::alias : Kind::word;
    extend(is_hoa_word_part);
    if (kind_ == Kind::word && rest_.substr(length).starts_with(':')) {
      kind_ = Kind::header;
      ++length;
    }
  } else {
    kind_ = Kind::symbol;
    extend(is_utf8_continuation);
  }
  text_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
  if (text_ == "--ABORT--") fail(text_, "the tool that wrote this automaton gave up here");
  return taken;
}

bool HoaTokens::accept(std::string_view text) {
  if (text_ != text) return false;
  take();
  return true;
}

void HoaTokens::expect(std::string_view text) {
  if (!accept(text)) fail_expecting(in_quotes(text));
}

std::uint32_t HoaTokens::take_number(std::string_view what) {
  if (kind_ != Kind::number) fail_expecting(what);
  std::uint32_t number = 0;
  if (std::from_chars(text_.data(), text_.data() + text_.size(), number).ec != std::errc()) {
    fail(text_, "this number does not fit in 32 bits", Status::limit);
  }
  take();
  return number;
}

std::string HoaTokens::take_string() {
  const std::string_view quoted = take();
  std::string text;
  for (std::size_t at = 1; at + 1 < quoted.size(); ++at) {
    text += quoted[quoted[at] == '\\' ? ++at : at];
  }
  return text;
}

void HoaTokens::fail(std::string_view at, const std::string& message, Status status) const {
  throw Error(status, message, source_.locate(at));
}

void HoaTokens::fail_expecting(std::string_view what) const {
  fail(text_, kind_ == Kind::end_of_file
                  ? fmt::format("the file ends where {} should be; is it cut off?", what)
                  : fmt::format("expected {}, not {}", what, in_quotes(text_)));
}

}  // namespace shieldsynth
