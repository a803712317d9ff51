// Input files, decoded once so that every reader sees clean text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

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
