#include "shieldsynth/base/text_stream.hpp"

#include <utility>

#include "decoder.hpp"

namespace shieldsynth {

struct TextStream::File {
  explicit File(const std::string& path) : input(path), decoder(input.name()) {}
  InputFile input;
  Decoder decoder;
  bool at_start = true;
};

TextStream::TextStream(const std::string& path, const Context& context) {
  context.note_input(path);
  file_ = std::make_unique<File>(path);
  name_ = file_->input.name();
  read_ahead();
}

TextStream::TextStream(const Source& source) : name_(source.name), block_(source.text) {}

TextStream::~TextStream() = default;

void TextStream::read_ahead() {
  block_.clear();
  while (file_ && block_.empty()) {
    std::string bytes = file_->input.read_block();
    const bool last = bytes.empty();
    if (std::exchange(file_->at_start, false) && bytes.starts_with("PK\x03\x04")) {
      throw Error(Status::error, "this is a workbook or an archive; save the sheet as CSV",
                  {name_});
    }
    block_ = file_->decoder.decode(std::move(bytes), last);
    if (last) file_.reset();
  }
}

void TextStream::append_block(std::string& text) {
  text += block_;
  read_ahead();
}

}  // namespace shieldsynth
