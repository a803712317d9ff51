#include "shieldsynth/base/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "decoder.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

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
  std::string text = Decoder(name).decode(std::move(bytes), true);
  return {std::move(name), std::move(text)};
}

std::string read_bytes(const std::string& path) {
  InputFile file(path);
  const auto check_size = [&](std::uint64_t size) {
    if (size <= kMaxFileBytes) return;
    throw Error(Status::limit,
                fmt::format("the file is larger than the limit of {}", format_bytes(kMaxFileBytes)),
                {file.name()});
  };
  std::string bytes;
  if (const auto size = file.size()) {
    check_size(*size);
    bytes.reserve(static_cast<std::size_t>(*size));
  }
  for (std::string block = file.read_block(); !block.empty(); block = file.read_block()) {
    check_size(bytes.size() + block.size());
    bytes += block;
  }
  return bytes;
}

Source read_source(const std::string& path) { return read_source(path, Context({.threads = 1})); }

Source read_source(const std::string& path, const Context& context) {
  context.note_input(path);
  std::string bytes = read_bytes(path);
  context.note_input(path, digest_of(bytes));
  return decode_source(path == "-" ? "<stdin>" : path, std::move(bytes));
}

std::string digest_of(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return fmt::format("{}-fnv1a-{:016x}", bytes.size(), hash);
}

}  // namespace shieldsynth
