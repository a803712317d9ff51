#include "shieldsynth/base/source.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

void append_utf8(std::string& text, char32_t point) {
  const auto put = [&](char32_t byte) { text += static_cast<char>(byte); };
  if (point < 0x80) return put(point);
  const unsigned tail = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  put(((0xFF80U >> tail) & 0xFFU) | (point >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) put(0x80U | ((point >> (6 * i)) & 0x3FU));
}

bool is_utf8(std::string_view bytes) {
  unsigned char all = 0;
  for (const char c : bytes) all |= static_cast<unsigned char>(c);
  if (all < 0x80) return true;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    const unsigned tail = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t point = lead & (0x3FU >> tail);
    for (unsigned i = 0; i < tail; ++i, ++at) {
      if (at == bytes.size() || !is_utf8_continuation(bytes[at])) return false;
      point = (point << 6U) | (static_cast<unsigned char>(bytes[at]) & 0x3FU);
    }
    const bool overlong = (tail == 2 && point < 0x800) || (tail == 3 && point < 0x10000);
    if (overlong || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) return false;
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u16string_view kFrom0x80 =
      u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  std::string text;
  for (const char c : bytes) {
    const char32_t byte = static_cast<unsigned char>(c);
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte);
  }
  return text;
}

std::string from_utf16(const std::string& name, std::string_view bytes, bool big_endian) {
  const auto broken = [&] {
    return Error(Status::error, "the file starts as UTF-16 but is cut off or damaged", {name});
  };
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) throw broken();
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? (first << 8U) | second : (second << 8U) | first;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t point = unit(at);
    if (point >= 0xD800 && point < 0xE000) {
      at += 2;
      const char32_t low = unit(at);
      if (point >= 0xDC00 || low < 0xDC00 || low >= 0xE000) throw broken();
      point = 0x10000 + ((point - 0xD800) << 10U) + (low - 0xDC00);
    }
    append_utf8(text, point);
  }
  return text;
}

std::string to_utf8(const std::string& name, std::string bytes) {
  // Without a mark, UTF-16 shows by the zero half of its first characters.
  const auto zero_from = [&](std::size_t at) {
    return bytes.size() >= 4 && bytes[at] == 0 && bytes[at + 2] == 0 && bytes[1 - at] != 0;
  };
  if (bytes.starts_with("\xFF\xFE") || zero_from(1)) return from_utf16(name, bytes, false);
  if (bytes.starts_with("\xFE\xFF") || zero_from(0)) return from_utf16(name, bytes, true);
  if (is_utf8(bytes)) return bytes;
  return from_windows_1252(
      std::string_view(bytes).substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
}

void normalize_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

Location Source::locate(std::size_t offset, std::size_t length) const {
  constexpr std::size_t kMargin = 100;
  const std::string_view all = text;
  offset = std::min(offset, all.size());
  const std::size_t line_start = all.substr(0, offset).rfind('\n') + 1;
  const std::size_t line_end = std::min(all.find('\n', offset), all.size());
  std::size_t from = offset - std::min(offset - line_start, kMargin);
  std::size_t to = std::min(line_end, offset + kMargin);
  while (from > line_start && is_utf8_continuation(all[from])) --from;
  while (to < line_end && is_utf8_continuation(all[to])) ++to;
  const auto column_of = [&](std::size_t at) {
    return character_count(all.substr(line_start, at - line_start)) + 1;
  };
  return {.file = name,
          .line = static_cast<std::size_t>(std::ranges::count(all.substr(0, offset), '\n')) + 1,
          .column = column_of(offset),
          .length = character_count(all.substr(offset, std::min(length, to - offset))),
          .quote = std::string(all.substr(from, to - from)),
          .quote_column = column_of(from)};
}

Location Source::locate(std::string_view part) const {
  return locate(static_cast<std::size_t>(part.data() - text.data()), part.size());
}

Source decode_source(std::string name, std::string bytes) {
  if (bytes.starts_with("\x1F\x8B")) {
    throw Error(Status::error, "the file is compressed; unpack it with gunzip first", {name});
  }
  std::string text = to_utf8(name, std::move(bytes));
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS tools.
  normalize_line_ends(text);
  Source source{std::move(name), std::move(text)};
  if (const std::size_t zero = source.text.find('\0'); zero != std::string::npos) {
    throw Error(Status::error, "this is not a text file: it holds a zero byte",
                {source.name, source.locate(zero).line});
  }
  return source;
}

std::string read_bytes(const std::string& path) {
  const auto failure = [&] {
    return Error(Status::error, "cannot read the file: " + std::generic_category().message(errno),
                 {path});
  };
  const auto check_size = [&](std::uint64_t size) {
    if (size <= kMaxFileBytes) return;
    throw Error(Status::limit,
                fmt::format("the file is larger than the limit of {}", format_bytes(kMaxFileBytes)),
                {path});
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), &std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) throw failure();

  std::string bytes;
  if (struct stat info{}; fstat(fileno(file), &info) == 0 && S_ISREG(info.st_mode)) {
    check_size(static_cast<std::uint64_t>(info.st_size));
    bytes.reserve(static_cast<std::size_t>(info.st_size));
  }
  std::array<char, 1U << 15U> block{};
  while (const std::size_t got = std::fread(block.data(), 1, block.size(), file)) {
    check_size(bytes.size() + got);
    bytes.append(block.data(), got);
  }
  if (std::ferror(file) != 0) throw failure();
  return bytes;
}

Source read_source(const std::string& path) {
  return decode_source(path == "-" ? "<stdin>" : path, read_bytes(path));
}

}  // namespace shieldsynth
