#include "shieldsynth/base/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "decoder.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

Locator::Position advanced(Locator::Position from, std::string_view text, std::size_t offset) {
  const std::string_view passed = text.substr(from.offset, offset - from.offset);
  const std::size_t line_start = passed.rfind('\n') + 1;
  return {offset, from.line + static_cast<std::size_t>(std::ranges::count(passed, '\n')),
          (line_start == 0 ? from.column : 1) + character_count(passed.substr(line_start))};
}

Location location_at(const Source& source, Locator::Position at, std::size_t length) {
  constexpr std::size_t kMargin = 100;
  const std::string_view all = source.text;
  std::size_t from = at.offset - std::min(at.offset, kMargin);
  from += all.substr(from, at.offset - from).rfind('\n') + 1;
  const std::string_view ahead = all.substr(at.offset, kMargin);
  std::size_t to = at.offset + std::min(ahead.find('\n'), ahead.size());
  while (from > 0 && is_utf8_continuation(source.text[from])) --from;
  while (to < all.size() && is_utf8_continuation(all[to])) ++to;
  return {.file = source.name,
          .line = at.line,
          .column = at.column,
          .length = character_count(all.substr(at.offset, std::min(length, to - at.offset))),
          .quote = std::string(all.substr(from, to - from)),
          .quote_column = at.column - character_count(all.substr(from, at.offset - from))};
}

}  // namespace

Locator::Locator(const Source& source) : source_(&source), positions_(1) {
  for (std::size_t offset = kStride; offset <= source.text.size(); offset += kStride) {
    positions_.push_back(advanced(positions_.back(), source.text, offset));
  }
}

Location Locator::locate(std::string_view part) const {
  const auto offset = static_cast<std::size_t>(part.data() - source_->text.data());
  return location_at(*source_, advanced(positions_.at(offset / kStride), source_->text, offset),
                     part.size());
}

Location Source::locate(std::size_t offset, std::size_t length) const {
  return location_at(*this, advanced({}, text, std::min(offset, text.size())), length);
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
  context.note_content(path, bytes);
  return decode_source(path == "-" ? "<stdin>" : path, std::move(bytes));
}

std::string digest_of(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return fmt::format("{}-fnv1a-{:016x}", bytes.size(), hash);
}

}  // namespace shieldsynth
