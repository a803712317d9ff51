#include "decoder.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "shieldsynth/base/diagnostics.hpp"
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

/// Files that were joined have a byte-order mark at each seam.
void drop_marks(std::string& text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::size_t kept = text.find(kMark);
  if (kept == std::string::npos) return;
  for (std::string_view rest = std::string_view(text).substr(kept); !rest.empty();) {
    const bool at_mark = rest.starts_with(kMark);
    if (!at_mark) text[kept++] = rest[0];
    rest.remove_prefix(at_mark ? kMark.size() : 1);
  }
  text.resize(kept);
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

InputFile::InputFile(std::string path) : path_(std::move(path)) {
  if (path_ == "-") return;
  opened_.reset(std::fopen(path_.c_str(), "rb"));
  if (!opened_) fail();
}

void InputFile::fail() const {
  throw Error(Status::error, "cannot read the file: " + std::generic_category().message(errno),
              {name()});
}

std::optional<std::uint64_t> InputFile::size() const {
  struct stat info {};
  if (fstat(fileno(file()), &info) != 0 || !S_ISREG(info.st_mode)) return std::nullopt;
  return static_cast<std::uint64_t>(info.st_size);
}

std::string InputFile::read_block() {
  std::string block(1U << 16U, '\0');
  block.resize(std::fread(block.data(), 1, block.size(), file()));
  if (std::ferror(file()) != 0) fail();
  return block;
}

void Decoder::detect(std::string& bytes) {
  if (bytes.starts_with("\x1F\x8B")) {
    throw Error(Status::error, "the file is compressed; unpack it with gunzip first", {name_});
  }
  const auto drop_mark = [&](std::string_view mark) {
    if (!bytes.starts_with(mark)) return false;
    bytes.erase(0, mark.size());
    return true;
  };
  // Without a mark, UTF-16 shows by the zero half of its first characters.
  const auto zero_from = [&](std::size_t at) {
    return bytes.size() >= 4 && bytes[at] == 0 && bytes[at + 2] == 0 && bytes[1 - at] != 0;
  };
  if (drop_mark("\xFF\xFE") || zero_from(1)) {
    encoding_ = Encoding::utf16_little;
  } else if (drop_mark("\xFE\xFF") || zero_from(0)) {
    encoding_ = Encoding::utf16_big;
  } else {
    drop_mark("\xEF\xBB\xBF");
    encoding_ = Encoding::utf8;
  }
}

std::size_t Decoder::unfinished_tail(std::string_view bytes) const {
  const auto from_end = [&](std::size_t back) {
    return static_cast<unsigned char>(bytes[bytes.size() - back]);
  };
  if (encoding_ == Encoding::utf16_little || encoding_ == Encoding::utf16_big) {
    const std::size_t odd = bytes.size() % 2;
    if (bytes.size() < 2) return odd;
    const unsigned high_byte = from_end(odd + (encoding_ == Encoding::utf16_big ? 2 : 1));
    return (high_byte & 0xFCU) == 0xD8U || high_byte == 0 ? odd + 2 : odd;
  }
  for (std::size_t back = 1; back <= std::min<std::size_t>(4, bytes.size()); ++back) {
    if (!is_utf8_continuation(bytes[bytes.size() - back])) return back;
  }
  return 0;
}

std::string Decoder::to_utf8(std::string bytes) {
  if (encoding_ == Encoding::utf8) {
    if (is_utf8(bytes)) return bytes;
    encoding_ = Encoding::windows_1252;
  }
  if (encoding_ == Encoding::windows_1252) return from_windows_1252(bytes);
  return from_utf16(name_, bytes, encoding_ == Encoding::utf16_big);
}

std::string Decoder::decode(std::string bytes, bool last) {
  bytes.insert(0, held_);
  if (encoding_ == Encoding::unknown && (last || bytes.size() >= 4)) detect(bytes);
  std::size_t ready = bytes.size();
  if (!last) ready = encoding_ == Encoding::unknown ? 0 : ready - unfinished_tail(bytes);
  held_ = bytes.substr(ready);
  bytes.resize(ready);
  if (bytes.empty()) return bytes;

  std::string text = to_utf8(std::move(bytes));
  drop_marks(text);
  if (last && text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS tools.
  if (after_return_ && text.starts_with('\n')) text.erase(0, 1);
  after_return_ = text.ends_with('\r');
  normalize_line_ends(text);
  const std::size_t zero = text.find('\0');
  if (zero != std::string::npos || !last) {
    lines_ +=
        static_cast<std::size_t>(std::ranges::count(std::string_view(text).substr(0, zero), '\n'));
  }
  if (zero != std::string::npos) {
    throw Error(Status::error, "this is not a text file: it holds a zero byte",
                {name_, lines_ + 1});
  }
  return text;
}

}  // namespace shieldsynth
