// Which columns of a list of legs hold what.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "conventions.hpp"
#include "shieldsynth/base/csv.hpp"

namespace shieldsynth {

struct LegColumns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> way;
  std::optional<std::size_t> length;
  std::vector<Heading> headings;  ///< Empty for a file with no header.
  /// The row has just two cells, which could also name waypoints, as `u` and `v` could.
  bool may_be_leg = false;

  [[nodiscard]] bool is_read(std::size_t column) const {
    return column == from || column == to || column == way || column == length;
  }
};

/// Nothing if the row is no header.
std::optional<LegColumns> columns_in_header(CsvReader::Row row);

}  // namespace shieldsynth
