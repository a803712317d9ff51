// The words of a Value Change Dump, which white space alone parts.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/text_stream.hpp"

namespace shieldsynth {

class VcdWords {
 public:
  VcdWords(TextStream& stream, Context context);

  /// Empty at the end of the file. Valid until the next call.
  std::string_view next();
  /// Reads up to the `$end` of a section, and gives its first few words.
  std::vector<std::string> rest_of_section();

  /// The line of the last word.
  [[nodiscard]] Location here() const { return {stream_.name(), line_}; }
  [[noreturn]] void fail(const std::string& message, Status status = Status::error) const;

 private:
  bool refill();

  TextStream& stream_;
  Context context_;
  std::string text_;
  std::size_t begin_ = 0;  ///< Of the word being read.
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

}  // namespace shieldsynth
