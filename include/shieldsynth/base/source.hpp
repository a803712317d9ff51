// Input files, decoded once so that every reader sees clean text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

inline constexpr std::uint64_t kMaxFileBytes = 512ULL << 20U;

/// A text in UTF-8 with LF line ends and no byte-order mark.
struct Source {
  std::string name;  ///< The path as the user gave it, or `<stdin>`.
  std::string text;

  /// The place of `length` bytes at byte `offset`. Linear in `offset`.
  [[nodiscard]] Location locate(std::size_t offset, std::size_t length = 1) const;
  /// The place of `part`, which must be a view into `text`.
  [[nodiscard]] Location locate(std::string_view part) const;
};

/// Finds many places in one source, each in constant time. The source must outlive it.
class Locator {
 public:
  /// Where in the text a byte stands.
  struct Position {
    std::size_t offset = 0;
    std::size_t line = 1;
    std::size_t column = 1;
  };

  explicit Locator(const Source& source);
  /// As `Source::locate`.
  [[nodiscard]] Location locate(std::string_view part) const;

 private:
  static constexpr std::size_t kStride = 128;

  const Source* source_;
  std::vector<Position> positions_;  ///< Of every `kStride`th byte.
};

/// Takes UTF-8, UTF-16 and Windows-1252, with any line ends. Throws if `bytes` are not text.
Source decode_source(std::string name, std::string bytes);

/// The file's bytes; `-` is standard input. Throws if it cannot be read or is past the size limit.
std::string read_bytes(const std::string& path);

/// Reads and decodes a file; `-` is standard input.
Source read_source(const std::string& path);

/// The same, for a file that the user gave: it becomes one of the context's `inputs`.
Source read_source(const std::string& path, const Context& context);

/// Tells whether bytes have changed. It is no defence against forgery, and may differ by release.
std::string digest_of(std::string_view bytes);

}  // namespace shieldsynth
