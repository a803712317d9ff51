#include "vcd_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/version.hpp"
#include "shieldsynth/circuit/ports.hpp"

namespace shieldsynth {
namespace {

/// Letters alone, so that no reader can take an identifier for a keyword or a time.
std::string vcd_identifier(std::size_t number) {
  std::string identifier;
  do {
    identifier += static_cast<char>('a' + number % 26);
    number /= 26;
  } while (number != 0);
  return identifier;
}

/// A string value is one word, with octal escapes, and cannot be empty.
void append_vcd_string(std::string& out, std::string_view text) {
  for (const char c : text.empty() ? " " : text) {
    if (c > ' ' && c < '\x7f' && c != '\\' && c != '$') {
      out += c;
    } else {
      out += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    }
  }
}

void append_vcd_number(std::string& out, const Bits& code, unsigned width) {
  if (width > 1) out += 'b';
  for (unsigned bit = std::max(code.width(), 1U); bit-- > 0;) out += code.bit(bit) ? '1' : '0';
  if (width > 1) out += ' ';
}

bool has_spelling(const TraceColumn& column) {
  return !column.type || !column.type->names.empty() || column.type->is_signed() ||
         column.type->real;
}

class VcdWriter final : public TraceWriter {
 public:
  VcdWriter(std::vector<TraceColumn> columns, TextSink sink)
      : columns_(std::move(columns)), sink_(std::move(sink)), last_(columns_.size()) {
    std::vector<std::string> wanted;
    for (const TraceColumn& column : columns_) wanted.push_back(column.name);
    NamePool pool([](std::string_view) { return false; });
    const std::vector<std::string> names = pool.take_all(wanted);
    std::string wires = fmt::format("$var wire 1 ! {} $end\n", pool.take("clk"));
    std::string strings;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      last_[i].wire = vcd_identifier(2 * i);
      last_[i].string = vcd_identifier(2 * i + 1);
      if (const auto& type = columns_[i].type) {
        const unsigned width = type->width();
        wires += fmt::format("$var wire {} {} {}{} $end\n", width, last_[i].wire, names[i],
                             width == 1 ? "" : fmt::format(" [{}:0]", width - 1));
      }
      if (has_spelling(columns_[i])) {
        strings += fmt::format("$var string 1 {} {} $end\n", last_[i].string, names[i]);
      }
    }
    if (!strings.empty()) {
      wires += fmt::format("$scope module {} $end\n{}$upscope $end\n", pool.take("text"), strings);
    }
    sink_(fmt::format(
        "$version shieldsynth {} $end\n$timescale 1ns $end\n$scope module trace $end\n{}"
        "$upscope $end\n$enddefinitions $end\n",
        version(), wires));
  }

  void write(std::span<const TraceCell> row) override {
    out_.clear();
    append_time(10 * steps_, "0!\n");
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const auto& type = columns_[i].type;
      Variables& last = last_[i];
      if (steps_ > 0 && (type ? *row[i].code == last.code : row[i].text == last.text)) continue;
      if (type) {
        last.code = *row[i].code;
        append_vcd_number(out_, last.code, type->width());
        out_.append(last.wire).append("\n");
      }
      if (!has_spelling(columns_[i])) continue;
      last.text = type ? type->wide_text(last.code) : std::string(row[i].text);
      out_ += 's';
      append_vcd_string(out_, last.text);
      out_.append(" ").append(last.string).append("\n");
    }
    append_time(10 * steps_++ + 5, "1!\n");
    sink_(out_);
  }

  void finish() override { sink_(fmt::format("#{}\n0!\n", 10 * steps_)); }

 private:
  struct Variables {
    std::string wire;
    std::string string;
    Bits code;
    std::string text;
  };

  void append_time(std::uint64_t time, std::string_view clock) {
    out_.append("#").append(fmt::format_int(time).c_str()).append("\n").append(clock);
  }

  std::vector<TraceColumn> columns_;
  TextSink sink_;
  std::vector<Variables> last_;
  std::uint64_t steps_ = 0;
  std::string out_;
};

}  // namespace

std::unique_ptr<TraceWriter> make_vcd_writer(std::vector<TraceColumn> columns, TextSink sink) {
  return std::make_unique<VcdWriter>(std::move(columns), std::move(sink));
}

}  // namespace shieldsynth
