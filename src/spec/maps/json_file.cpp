#include "json_file.hpp"

#include <algorithm>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kJsonSpace = " \t\n";

/// The offset after the comment that starts at `at`, or `at` if none does.
std::size_t past_json_comment(std::string_view text, std::size_t at) {
  const std::string_view rest = text.substr(at);
  if (rest.starts_with("//") || rest.starts_with('#')) {
    return std::min(text.find('\n', at), text.size());
  }
  if (!rest.starts_with("/*")) return at;
  return std::min(text.find("*/", at + 2), text.size() - 2) + 2;
}

/// The offset of the quote that closes the one at `at`, or one at or past the end.
std::size_t closing_quote(std::string_view text, std::size_t at) {
  ++at;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return at;
}

std::string without_json_comments(const Source& source) {
  std::string text = source.text;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') at = closing_quote(text, at);
    if (c == '{' || c == '[') Origin{&source, at}.check_nesting(++depth);
    if (c == '}' || c == ']') --depth;
    if (c == '/' || c == '#') std::fill_n(&text[at], past_json_comment(text, at) - at, ' ');
  }
  return text;
}

}  // namespace

bool starts_as_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kJsonSpace);
  for (std::size_t at = first; at < text.size(); at = text.find_first_not_of(kJsonSpace, at)) {
    const std::size_t past = past_json_comment(text, at);
    if (past == at) return text[at] == '{' || (text[at] == '[' && at == first);
    at = past;
  }
  return false;
}

JsonFile::JsonFile(const Source& source, const Context& context)
    : source_(source), text_(without_json_comments(source)) {
  constexpr std::size_t kTreeBytesPerByte = 10;
  context.reserve(text_.size() * kTreeBytesPerByte);
  const auto cause = [](std::string_view what, std::string_view after) {
    return "this is not JSON: " + printable(what.substr(what.find(after) + after.size(), 120));
  };
  try {
    root_ = nlohmann::json::parse(text_);
  } catch (const nlohmann::json::parse_error& error) {
    Origin{&source, std::max<std::size_t>(error.byte, 1) - 1}.fail(cause(error.what(), ": "));
  } catch (const nlohmann::json::exception& error) {
    throw Error(Status::error, cause(error.what(), "] "), {source.name});
  }
}

Origin JsonFile::start() const { return {&source_, text_.find_first_not_of(kJsonSpace)}; }

/// The JSON library keeps no places, so this goes through the text again.
std::vector<Origin> JsonFile::origins(const nlohmann::json& list, std::string_view key, int depth,
                                      const Origin& within) const {
  const std::string_view text = text_;
  std::vector<Origin> found;
  std::string_view last_key;
  int level = 0;
  for (std::size_t at = within.offset; at < text.size() && !list.empty(); ++at) {
    const char c = text[at];
    if (c == '"') {
      const std::size_t first = at + 1;
      at = closing_quote(text, at);
      if (level <= depth) last_key = text.substr(first, at - first);
    }
    if (c == '{' || c == '[') ++level;
    if (c == '}' || c == ']') --level;
    if (level == 0) break;
    if ((c == '[' || c == ',') && level == depth + 1 && last_key == key) {
      found.push_back({&source_, text.find_first_not_of(kJsonSpace, at + 1)});
    }
  }
  if (found.size() != list.size()) found.assign(list.size(), within);
  return found;
}

const nlohmann::json& member_of(const nlohmann::json& object, const char* key) {
  static const nlohmann::json kNothing;
  const auto found = object.find(key);
  return found == object.end() ? kNothing : *found;
}

std::string scalar_text(const nlohmann::json& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "" : value.dump();
}

}  // namespace shieldsynth
