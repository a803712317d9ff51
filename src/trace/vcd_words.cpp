#include "vcd_words.hpp"

#include <utility>

#include "shieldsynth/base/machine.hpp"

namespace shieldsynth {

VcdWords::VcdWords(TextStream& stream, Context context)
    : stream_(stream), context_(std::move(context)) {}

void VcdWords::fail(const std::string& message, Status status) const {
  throw Error(status, message, here());
}

bool VcdWords::refill() {
  constexpr std::size_t kLongestWord = 16U << 20U;
  context_.check();
  text_.erase(0, begin_);
  at_ -= std::exchange(begin_, 0);
  if (at_ > kLongestWord) {
    fail("a word is longer than the limit of " + format_bytes(kLongestWord), Status::limit);
  }
  stream_.append_block(text_);
  return at_ < text_.size();
}

std::string_view VcdWords::next() {
  const auto at_space = [&] { return static_cast<unsigned char>(text_[at_]) <= ' '; };
  std::size_t lines = 0;
  for (begin_ = at_; (at_ < text_.size() || refill()) && at_space(); begin_ = ++at_) {
    if (text_[at_] == '\n') ++lines;
  }
  while ((at_ < text_.size() || refill()) && !at_space()) ++at_;
  if (at_ > begin_) line_ += lines;
  return std::string_view(text_).substr(begin_, at_ - begin_);
}

std::vector<std::string> VcdWords::rest_of_section() {
  constexpr std::size_t kMostKept = 8;
  std::vector<std::string> words;
  for (std::string_view word = next(); word != "$end"; word = next()) {
    if (word.empty()) fail("the file ends in a section that has no $end");
    if (words.size() < kMostKept) words.emplace_back(word);
  }
  return words;
}

}  // namespace shieldsynth
