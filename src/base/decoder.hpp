// From the bytes of a file, as people save it, to clean text; a block at a time.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

namespace shieldsynth {

/// A file, or standard input for `-`. Throws `Status::error` if it cannot be opened or read.
class InputFile {
 public:
  explicit InputFile(std::string path);

  /// The path, or `<stdin>`.
  [[nodiscard]] std::string name() const { return path_ == "-" ? "<stdin>" : path_; }
  /// None unless it is a regular file.
  [[nodiscard]] std::optional<std::uint64_t> size() const;
  /// The next bytes; empty at the end.
  std::string read_block();

 private:
  [[nodiscard]] std::FILE* file() const { return opened_ ? opened_.get() : stdin; }
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened_{nullptr, &std::fclose};
};

/// Takes UTF-8, UTF-16 and Windows-1252 with any line ends, and gives UTF-8 with LF line ends and
/// no byte-order mark. From the first block that is no UTF-8, the bytes are read as Windows-1252.
class Decoder {
 public:
  explicit Decoder(std::string name) : name_(std::move(name)) {}

  /// The text of `bytes`, less a tail that needs the next block. Throws if they are not text.
  std::string decode(std::string bytes, bool last);

 private:
  enum class Encoding : std::uint8_t { unknown, utf8, windows_1252, utf16_little, utf16_big };

  void detect(std::string& bytes);
  [[nodiscard]] std::size_t unfinished_tail(std::string_view bytes) const;
  std::string to_utf8(std::string bytes);

  std::string name_;
  Encoding encoding_ = Encoding::unknown;
  std::string held_;
  bool after_return_ = false;
  std::size_t lines_ = 0;
};

}  // namespace shieldsynth
