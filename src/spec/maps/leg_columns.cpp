#include "leg_columns.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace shieldsynth {
namespace {

struct EndHeadings {
  std::string_view from;
  std::string_view to;
  bool may_be_names = false;
};

constexpr std::array<EndHeadings, 10> kEndHeadings{{
    {"from", "to"},
    {"source", "target"},
    {"source", "destination"},
    {"origin", "destination"},
    {"src", "dst"},
    {"fromnode", "tonode"},
    {"fromid", "toid"},
    {"fromnodeid", "tonodeid"},
    {"u", "v", true},
    {"start", "end", true},
}};

template <class Cells, class Fits>
std::optional<std::size_t> first_column(const Cells& cells, const Fits& fits) {
  const auto found = std::ranges::find_if(cells, fits);
  if (found == cells.end()) return std::nullopt;
  return static_cast<std::size_t>(found - cells.begin());
}

}  // namespace

std::optional<LegColumns> columns_in_header(CsvReader::Row row) {
  std::vector<std::string> words;
  for (const std::string_view cell : row) words.push_back(bare_word(cell));
  for (const EndHeadings& ends : kEndHeadings) {
    const auto from = first_column(words, [&](const auto& word) { return word == ends.from; });
    const auto to = first_column(words, [&](const auto& word) { return word == ends.to; });
    if (!from || !to) continue;
    LegColumns columns{*from, *to};
    for (const std::string_view cell : row) columns.headings.emplace_back(cell);
    columns.way = first_column(columns.headings, &Heading::tells_way);
    if (!columns.way) columns.way = first_column(columns.headings, &Heading::is_type);
    columns.length = first_column(columns.headings, &Heading::tells_length);
    columns.may_be_leg = ends.may_be_names &&
                         std::ranges::count_if(row, [](auto cell) { return !cell.empty(); }) == 2;
    return columns;
  }
  return std::nullopt;
}

}  // namespace shieldsynth
