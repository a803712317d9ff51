// Reads a CSV trace as letters, a row at a time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/trace/values.hpp"

namespace shieldsynth {

/// A column is a signal's if it has its name; failing that, its name in another letter case.
/// Throws `Status::error`, with the place, for a missing column or a cell that holds no value.
class TraceReader {
 public:
  struct Column {
    std::string name;                   ///< As the header spells it.
    std::optional<std::size_t> signal;  ///< None for an extra column, such as a time stamp.
  };

  /// Reads up to the header. `csv` must be at its start, and must outlive this reader.
  TraceReader(CsvReader& csv, std::vector<Signal> signals);

  /// By their place in the file.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// The next row's letter, or null at the end. The row's other cells are in the `CsvReader`.
  const Values* next();

 private:
  [[nodiscard]] std::vector<std::size_t> columns_of(std::size_t signal, CsvReader::Row row) const;
  [[nodiscard]] std::size_t signals_in(CsvReader::Row row) const;
  void find_header();

  CsvReader& csv_;
  std::vector<Signal> signals_;
  std::vector<ValueReader> values_;
  std::vector<Column> columns_;
  std::size_t header_cells_ = 0;
  Values letter_;
};

}  // namespace shieldsynth
