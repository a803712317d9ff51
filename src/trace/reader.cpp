#include "shieldsynth/trace/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

TraceReader::TraceReader(CsvReader& csv, std::vector<Signal> signals)
    : csv_(csv), signals_(std::move(signals)), letter_(signals_.size()) {
  find_header();
  header_cells_ = csv_.row().size();
  for (const std::string_view name : csv_.row()) columns_.push_back({std::string(name)});
  while (columns_.back().name.empty()) columns_.pop_back();

  std::vector<std::string> missing;
  for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
    values_.emplace_back(signals_[signal].type);
    const std::vector<std::size_t> found = columns_of(signal, csv_.row());
    const std::string name = in_quotes(signals_[signal].name);
    if (found.size() > 1) {
      throw Error(Status::error, "two columns are named " + name, csv_.locate(found[1]));
    }
    if (found.empty() || columns_[found[0]].signal) {
      missing.push_back(name);
    } else {
      columns_[found[0]].signal = signal;
    }
  }
  if (missing.empty()) return;
  throw Error(Status::error,
              fmt::format("the header has no column for {}; a trace needs one for each input and "
                          "each output of the design",
                          listed(missing)),
              csv_.locate(0));
}

std::vector<std::size_t> TraceReader::columns_of(std::size_t signal, CsvReader::Row row) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (!equal_ignoring_case(row[column], signals_[signal].name)) continue;
    if (row[column] == signals_[signal].name) {
      exact.push_back(column);
    } else if (std::ranges::find(signals_, row[column], &Signal::name) == signals_.end()) {
      alike.push_back(column);
    }
  }
  return exact.empty() ? alike : exact;
}

std::size_t TraceReader::signals_in(CsvReader::Row row) const {
  std::size_t count = 0;
  for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
    if (!columns_of(signal, row).empty()) ++count;
  }
  return count;
}

/// Without a full header, stops at the likeliest row, so that the error can say what it lacks.
void TraceReader::find_header() {
  std::size_t most = 0;
  const auto names_all = [&](CsvReader::Row row) {
    const std::size_t count = signals_in(row);
    most = std::max(most, count);
    return count == signals_.size();
  };
  if (csv_.find_header(names_all)) return;
  if (csv_.find_header([&](CsvReader::Row row) { return signals_in(row) == most; })) return;
  if (csv_.next_row()) return;
  throw Error(Status::error, "the trace is empty; it needs a header row with the signals' names",
              {csv_.name(), 1, 1});
}

const Values* TraceReader::next() {
  if (!csv_.next_row()) return nullptr;
  for (std::size_t column = header_cells_; column < csv_.row().size(); ++column) {
    if (csv_.cell(column).empty()) continue;
    throw Error(Status::error,
                "this row has more cells than the header's " + counted(header_cells_, "column"),
                csv_.locate(column));
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const std::optional<std::size_t> signal = columns_[column].signal;
    if (!signal) continue;
    const std::string_view cell = csv_.cell(column);
    if (!values_[*signal].read(cell, letter_[*signal])) {
      throw Error(
          Status::error,
          fmt::format("{} of {}; expected {}",
                      cell.empty() ? "this row has no value" : in_quotes(cell) + " is no value",
                      in_quotes(signals_[*signal].name), values_[*signal].expected()),
          csv_.locate(column));
    }
    if (Bits other; cell.ends_with(".000") &&
                    values_[*signal].read(std::string(cell).erase(cell.size() - 4, 1), other)) {
      csv_.refuse_if_grouped(column);
    }
  }
  return &letter_;
}

}  // namespace shieldsynth
