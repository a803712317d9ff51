#include "shieldsynth/trace/writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <sstream>

#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/trace/values.hpp"
#include "vcd_writer.hpp"

namespace shieldsynth {
namespace {

class CsvWriter final : public TraceWriter {
 public:
  CsvWriter(std::vector<TraceColumn> columns, TextSink sink)
      : columns_(std::move(columns)), sink_(std::move(sink)) {
    std::vector<std::string> names;
    for (const TraceColumn& column : columns_) names.push_back(column.name);
    sink_(csv_line(names));
  }

  void write(std::span<const TraceCell> row) override {
    line_.clear();
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (i > 0) line_ += ',';
      const auto& type = columns_[i].type;
      if (!type) {
        append_csv_cell(line_, row[i].text);
      } else if (type->kind == TypeKind::boolean) {
        line_ += row[i].code->is_zero() ? '0' : '1';
      } else if (type->real && type->kind == TypeKind::bits) {
        line_ += value_text(*type, *row[i].code);  // As text, `-inf` would be marked as no formula.
      } else {
        append_csv_cell(line_, value_text(*type, *row[i].code));
      }
    }
    line_ += '\n';
    sink_(line_);
  }
  void finish() override {}

 private:
  std::vector<TraceColumn> columns_;
  TextSink sink_;
  std::string line_;
};

/// Holds the first rows back to measure them. A later, wider cell widens its column from there on.
class TableWriter final : public TraceWriter {
 public:
  TableWriter(std::vector<TraceColumn> columns, TextSink sink)
      : columns_(std::move(columns)), sink_(std::move(sink)), widths_(columns_.size() + 1) {
    std::vector<std::string> header{"step"};
    for (const TraceColumn& column : columns_) header.push_back(on_one_line(column.name));
    hold(std::move(header));
  }

  void write(std::span<const TraceCell> row) override {
    std::vector<std::string> cells;
    cells.reserve(widths_.size());
    cells.push_back(std::to_string(++steps_));
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const auto& type = columns_[i].type;
      cells.push_back(on_one_line(type ? value_text(*type, *row[i].code) : row[i].text));
    }
    hold(std::move(cells));
    if (held_bytes_ > kMeasuredBytes) finish();
  }

  void finish() override {
    for (const std::vector<std::string>& cells : held_) {
      std::string line(widths_[0] - cells[0].size(), ' ');
      line += cells[0];
      for (std::size_t i = 1; i < cells.size(); ++i) {
        line.append("  ").append(cells[i]).append(widths_[i] - character_count(cells[i]), ' ');
      }
      line.erase(line.find_last_not_of(' ') + 1);
      sink_(line + '\n');
    }
    held_.clear();
  }

 private:
  static constexpr std::size_t kMeasuredBytes = 1U << 20U;

  static std::string on_one_line(std::string_view text) {
    std::string line(text);
    std::ranges::replace_if(
        line, [](char c) { return c == '\n' || c == '\t'; }, ' ');
    return printable(line);
  }

  void hold(std::vector<std::string> cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      widths_[i] = std::max(widths_[i], character_count(cells[i]));
      held_bytes_ += sizeof(std::string) + cells[i].size();
    }
    held_.push_back(std::move(cells));
  }

  std::vector<TraceColumn> columns_;
  TextSink sink_;
  std::vector<std::size_t> widths_;
  std::vector<std::vector<std::string>> held_;
  std::uint64_t held_bytes_ = 0;
  std::uint64_t steps_ = 0;
};

template <class Step>
std::vector<Bits> codes_of_signal(std::span<const Step> letters, std::size_t signal) {
  std::vector<Bits> codes;
  for (const Step& letter : letters) codes.emplace_back(letter.at(signal));
  return codes;
}

}  // namespace

std::unique_ptr<TraceWriter> make_trace_writer(TraceFormat format, std::vector<TraceColumn> columns,
                                               TextSink sink) {
  if (format == TraceFormat::vcd) return make_vcd_writer(std::move(columns), std::move(sink));
  if (format == TraceFormat::csv) {
    return std::make_unique<CsvWriter>(std::move(columns), std::move(sink));
  }
  return std::make_unique<TableWriter>(std::move(columns), std::move(sink));
}

Trace::Trace(std::span<const Signal> signals, std::span<const Letter> letters)
    : steps_(letters.size()) {
  for (std::size_t signal = 0; signal < signals.size(); ++signal) {
    add(signals[signal].name, signals[signal].type, letters, signal);
  }
}

Trace::Trace(std::span<const Signal> signals, std::span<const Values> letters)
    : steps_(letters.size()) {
  for (std::size_t signal = 0; signal < signals.size(); ++signal) {
    add(signals[signal].name, signals[signal].type, letters, signal);
  }
}

void Trace::add(std::string name, SignalType type, const std::vector<Code>& codes) {
  add(std::move(name), std::move(type), std::vector<Bits>(codes.begin(), codes.end()));
}

void Trace::add(std::string name, SignalType type, std::vector<Bits> codes) {
  ensure(codes.size() == steps_, "a column has a value for each step");
  columns_.push_back({std::move(name), std::move(type)});
  codes_.push_back(std::move(codes));
  texts_.emplace_back();
}

void Trace::add(std::string name, SignalType type, std::span<const Letter> letters,
                std::size_t signal) {
  add(std::move(name), std::move(type), codes_of_signal(letters, signal));
}

void Trace::add(std::string name, SignalType type, std::span<const Values> letters,
                std::size_t signal) {
  add(std::move(name), std::move(type), codes_of_signal(letters, signal));
}

void Trace::add_text(std::string name, std::vector<std::string> texts) {
  ensure(texts.size() == steps_, "a column has a text for each step");
  columns_.push_back({std::move(name), std::nullopt});
  codes_.emplace_back();
  texts_.push_back(std::move(texts));
}

std::string Trace::write(TraceFormat format) const {
  std::string text;
  const auto writer =
      make_trace_writer(format, columns_, [&](std::string_view piece) { text += piece; });
  std::vector<TraceCell> row(columns_.size());
  for (std::size_t step = 0; step < steps_; ++step) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = columns_[i].type ? TraceCell{&codes_[i][step]} : TraceCell{nullptr, texts_[i][step]};
    }
    writer->write(row);
  }
  writer->finish();
  return text;
}

std::string loop_text(std::size_t start, std::size_t steps) {
  if (start + 1 == steps) return fmt::format("step {} repeats", steps);
  return fmt::format("steps {} to {} repeat", start + 1, steps);
}

std::string Trace::excerpt(std::span<const std::uint64_t> lengths) const {
  constexpr std::size_t kLeastFolded = 3;
  constexpr std::size_t kKeptAtEachEnd = 40;
  std::istringstream table(write(TraceFormat::table));
  std::vector<std::string> rows;  // The header, and then each step at its own number.
  for (std::string row; std::getline(table, row);) rows.push_back(row);
  const std::size_t cut = rows[0].find("step") + 4;
  for (std::string& row : rows) row.erase(0, cut);
  const std::uint64_t steps = std::accumulate(lengths.begin(), lengths.end(), std::uint64_t{0});
  const std::size_t numbers = std::max(cut, std::to_string(steps).size());

  std::vector<std::string> lines{fmt::format("{:>{}}{}", "step", numbers, rows[0])};
  std::uint64_t last = 0;
  for (std::size_t row = 1; row < rows.size();) {
    const std::string& cells = rows[row];
    const std::uint64_t first = last + 1;
    for (; row < rows.size() && rows[row] == cells; ++row)
      last += lengths.empty() ? 1 : lengths[row - 1];
    const bool folds = last - first >= kLeastFolded;
    for (std::uint64_t step = first; step <= (folds ? first : last); ++step)
      lines.push_back(fmt::format("{:>{}}{}", step, numbers, cells));
    if (folds) lines.push_back(fmt::format("{:>{}}  the same up to step {}", "...", numbers, last));
  }
  if (lines.size() > 2 * kKeptAtEachEnd + 1) {
    lines.erase(lines.begin() + kKeptAtEachEnd + 1, lines.end() - kKeptAtEachEnd);
    lines[kKeptAtEachEnd] = fmt::format("{:>{}}", "...", numbers);
  }
  return fmt::format("  {}\n", fmt::join(lines, "\n  "));
}

}  // namespace shieldsynth
