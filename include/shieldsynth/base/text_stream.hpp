// A text that is read a block at a time, as it may be longer than memory.
#pragma once

#include <memory>
#include <string>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {

/// Gives what `read_source` would. Throws `Status::error` if the file cannot be read as text.
class TextStream {
 public:
  /// `-` is standard input. The file becomes one of the context's `inputs`.
  TextStream(const std::string& path, const Context& context);
  explicit TextStream(const Source& source);
  TextStream(const TextStream&) = delete;
  TextStream& operator=(const TextStream&) = delete;
  ~TextStream();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// What `append_block` will give next, by which a format can be told. Empty at the end.
  [[nodiscard]] const std::string& peek() const { return block_; }
  void append_block(std::string& text);

 private:
  struct File;
  void read_ahead();

  std::string name_;
  std::unique_ptr<File> file_;  ///< Null once it has been read.
  std::string block_;
};

}  // namespace shieldsynth
