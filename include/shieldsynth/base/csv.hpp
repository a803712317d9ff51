// CSV as spreadsheets and loggers save it: a reader that streams, and a writer of cells.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"
#include "shieldsynth/base/text_stream.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxCsvRowBytes = 1U << 20U;
/// The most rows that may stand above a header.
inline constexpr std::size_t kMaxCsvTitleRows = 100;

/// Reads a row at a time, in memory that does not grow with the file. Takes the encodings of
/// `read_source`, and commas, semicolons, tabs or bars between cells. Cells come unquoted, trimmed,
/// and without the apostrophe that `append_csv_cell` puts before a formula. Rows whose cells are
/// all empty are skipped. Throws `Error` with the place of the fault.
class CsvReader {
 public:
  using Row = std::span<const std::string_view>;

  CsvReader(const Source& source, Context context);
  CsvReader(std::unique_ptr<TextStream> stream, Context context);
  CsvReader(const CsvReader&) = delete;
  CsvReader& operator=(const CsvReader&) = delete;

  /// Moves past any title to the first row that `is_header` accepts with some separator, and keeps
  /// that separator. If there is none, stays at the start and returns false; the separator is then
  /// the one that splits the first rows most evenly. Call it before `next_row`, or not at all.
  bool find_header(const std::function<bool(Row)>& is_header);
  /// False at the end of the file.
  bool next_row();

  /// Valid until the reader moves.
  [[nodiscard]] Row row() const { return cells_; }
  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  /// Throws if the cell is a number such as `2.000` in a file with semicolons. Where those part the
  /// cells, the point may group thousands.
  void refuse_if_grouped(std::size_t column) const;
  /// The place of a cell of the present row, or of the row's end if it has no such cell.
  [[nodiscard]] Location locate(std::size_t column) const;
  /// The line on which the present row starts.
  [[nodiscard]] std::size_t line() const { return row_.line; }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  struct Position {
    std::size_t offset = 0;
    std::size_t line = 1;
  };
  struct Extent {
    std::size_t begin;
    std::size_t end;
  };

  void choose_separator();
  void scan_first_rows(char separator, const std::function<bool()>& visit);
  bool split_row();
  [[nodiscard]] std::size_t end_of_quoted(std::size_t quote) const;
  void read_cells();
  void refill();
  [[nodiscard]] Location locate_text(std::size_t offset, std::size_t length) const;

  std::string name_;
  Context context_;
  std::unique_ptr<TextStream> stream_;  ///< Null once all of the text is in `text_`.
  std::string text_;
  char separator_ = ',';
  bool scanning_ = false;  ///< The text must be kept, for the reader will go back.
  Position row_;
  Position next_;
  std::size_t rows_read_ = 0;
  std::vector<Extent> extents_;
  std::string unquoted_;
  std::vector<std::string_view> cells_;
};

/// Appends one cell, in quotes if it needs them. Text that a spreadsheet would run as a formula
/// gets an apostrophe in front; a number does not.
void append_csv_cell(std::string& line, std::string_view cell);

/// The cells with commas between them, and a line end.
std::string csv_line(std::span<const std::string> cells);

}  // namespace shieldsynth
