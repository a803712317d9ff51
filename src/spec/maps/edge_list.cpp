#include "edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>

#include "conventions.hpp"
#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kEndHeadings{{
    {"from", "to"},
    {"source", "target"},
    {"source", "destination"},
    {"origin", "destination"},
    {"src", "dst"},
}};

constexpr std::size_t kMostOddNames = 2;

/// `#3` can be a name.
bool is_comment(std::string_view cell) { return cell == "#" || cell.starts_with("# "); }

struct LegColumns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> way;
  std::string way_heading;
};

std::optional<LegColumns> columns_in_header(CsvReader::Row row) {
  const auto column = [&](const auto& fits) -> std::optional<std::size_t> {
    const auto found = std::ranges::find_if(row, fits, bare_word);
    if (found == row.end()) return std::nullopt;
    return static_cast<std::size_t>(found - row.begin());
  };
  for (const auto& headings : kEndHeadings) {
    const auto from = column([&](const std::string& word) { return word == headings.first; });
    const auto to = column([&](const std::string& word) { return word == headings.second; });
    if (!from || !to) continue;
    std::optional<std::size_t> way = column(tells_way);
    // Graph editors write `Directed` or `Undirected` under this heading; others, anything.
    if (!way) way = column([](const std::string& word) { return word == "type"; });
    return LegColumns{*from, *to, way, way ? std::string(row[*way]) : ""};
  }
  return std::nullopt;
}

class EdgeListReader {
 public:
  EdgeListReader(const Source& source, const Context& context, Diagnostics& warnings)
      : csv_(source, context), warnings_(warnings) {}

  Map read() && {
    std::vector<Title> passed_over;
    const auto is_header = [&](CsvReader::Row row) {
      if (columns_in_header(row)) return true;
      passed_over.push_back({{row.begin(), row.end()}, csv_.locate(0)});
      return false;
    };
    if (csv_.find_header(is_header)) {
      read_below_header(passed_over);
    } else {
      read_without_header();
    }
    warn_of_odd_names();
    return std::move(map_);
  }

 private:
  using Cells = std::vector<std::string>;
  struct Title {
    Cells cells;
    Location place;
  };

  void read_below_header(const std::vector<Title>& titles) {
    Cells header;
    std::ranges::transform(csv_.row(), std::back_inserter(header), bare_word);
    const std::size_t header_line = csv_.line();
    const LegColumns columns = columns_in_header(csv_.row()).value();
    check_other_headings(columns);
    while (next_row(columns)) {
      if (std::ranges::equal(csv_.row(), header, {}, bare_word)) continue;  // Joined files.
      for (std::size_t column = header.size(); column < csv_.row().size(); ++column) {
        if (!csv_.cell(column).empty()) warn(column, "this cell has no heading, and is ignored");
      }
      read_leg(columns);
    }
    for (const Title& title : titles) {
      if (title.place.line < header_line) check_title(title, columns);
    }
  }

  /// A spreadsheet may have sorted the header in among the legs.
  void check_title(const Title& title, const LegColumns& columns) {
    if (title.cells.size() <= std::max(columns.from, columns.to)) return;
    const std::string from = waypoint_name(title.cells[columns.from]);
    const std::string to = waypoint_name(title.cells[columns.to]);
    if (from.empty() || to.empty() || is_comment(title.cells[0])) return;
    const auto fits = [&](const std::string& name) {
      return codes_.contains(name) || number_in_name(name);
    };
    if (fits(from) && fits(to)) {
      throw Error(Status::error, "this leg stands above the header; put the header first",
                  title.place);
    }
    if (codes_.contains(from) || codes_.contains(to)) {
      warnings_.push_back({Severity::warning, title.place,
                           "this row is taken as a title; if it is a leg, put the header first"});
    }
  }

  void check_other_headings(const LegColumns& columns) {
    for (std::size_t column = 0; column < csv_.row().size(); ++column) {
      if (column == columns.from || column == columns.to || column == columns.way) continue;
      const std::string_view heading = csv_.cell(column);
      for (const std::size_t end : {columns.from, columns.to}) {
        if (bare_word(heading) != bare_word(csv_.cell(end))) continue;
        throw Error(Status::error, fmt::format("the heading {} is given twice", in_quotes(heading)),
                    csv_.locate(column));
      }
      if (hints_at_way(heading)) warn(column, ignored_way(heading));
    }
  }

  /// Passes over comments.
  bool next_row(const LegColumns& columns) {
    while (csv_.next_row()) {
      if (!is_comment(csv_.cell(0))) return true;
      if (csv_.cell(columns.from).empty() || csv_.cell(columns.to).empty()) continue;
      warn(0, "this row starts with '#', so it is taken as a comment and not as a leg");
    }
    return false;
  }

  /// A word or two among numbers tend to be a row of units or totals, or a misprint.
  void warn_of_odd_names() {
    if (words_ > kMostOddNames || map_.waypoints.size() <= 2 * words_) return;
    warnings_.insert(warnings_.end(), odd_names_.begin(), odd_names_.end());
  }

  /// A header in words that we do not know must not pass for a leg, nor a column go unread.
  void read_without_header() {
    constexpr std::string_view kAdvice = "put the header 'from,to' above the legs";
    Location first_row;
    std::size_t rows = 0;
    bool first_row_recurs = false;
    for (; next_row({}); ++rows) {
      if (rows == 0) first_row = csv_.locate(0);
      const auto is_empty = [](std::string_view cell) { return cell.empty(); };
      if (csv_.cell(0).empty() || csv_.cell(1).empty() ||
          !std::ranges::all_of(csv_.row().subspan(2), is_empty)) {
        throw Error(
            Status::error,
            fmt::format("without a header, each row must be just two waypoints; {}", kAdvice),
            csv_.locate(0));
      }
      read_leg({});
      if (rows > 0 && std::min(waypoint(0), waypoint(1)) < 2) first_row_recurs = true;
    }
    if (rows < 2 || first_row_recurs || number_in_name(map_.waypoints[0])) return;
    throw Error(Status::error,
                fmt::format("this row could be a header or a leg that joins no other; {}", kAdvice),
                first_row);
  }

  void read_leg(const LegColumns& columns) {
    if (csv_.cell(columns.from).empty()) {
      throw Error(Status::error, "the leg starts nowhere: this cell is empty",
                  csv_.locate(columns.from));
    }
    const Code from = waypoint(columns.from);
    if (csv_.cell(columns.to).empty()) {
      warn(columns.to, "this row has no second waypoint, so it adds no leg");
      return;
    }
    const Code to = waypoint(columns.to);
    const Way way = columns.way ? way_in(*columns.way, columns.way_heading) : Way::both;
    if (way != Way::backward) map_.legs[from].push_back(to);
    if (way != Way::forward) map_.legs[to].push_back(from);
    legs_ += way == Way::both ? 2 : 1;
    if (legs_ > kMaxLegs) refuse("legs", kMaxLegs, columns.from);
  }

  [[nodiscard]] Way way_in(std::size_t column, const std::string& heading) const {
    const std::string_view cell = csv_.cell(column);
    if (!tells_way(heading)) return bare_word(cell) == "directed" ? Way::forward : Way::both;
    if (const std::optional<Way> way = way_of(heading, cell)) return *way;
    throw Error(Status::error, unknown_way(heading, cell), csv_.locate(column));
  }

  Code waypoint(std::size_t column) {
    csv_.refuse_if_grouped(column);
    const auto [entry, added] = codes_.emplace(waypoint_name(csv_.cell(column)), codes_.size());
    if (!added) return entry->second;
    const std::string& name = entry->first;
    if (codes_.size() > kMaxWaypoints) refuse("waypoints", kMaxWaypoints, column);
    map_.waypoints.push_back(name);
    map_.legs.emplace_back();
    if (!number_in_name(name) && ++words_ <= kMostOddNames) {
      odd_names_.push_back({Severity::warning, csv_.locate(column),
                            in_quotes(name) + " is taken as a waypoint, though most are numbers"});
    }
    if (const auto [alike, is_new] = spellings_.emplace(bare_word(name), name);
        !is_new && !number_in_name(name)) {
      warn(column, fmt::format("{} and {} are taken as two waypoints; if they are one, spell them "
                               "alike",
                               in_quotes(name), in_quotes(alike->second)));
    }
    return entry->second;
  }

  void warn(std::size_t column, std::string message) {
    constexpr std::size_t kMostWarnings = 10;
    if (++warned_ > kMostWarnings) return;
    warnings_.push_back({Severity::warning, csv_.locate(column), std::move(message)});
  }

  [[noreturn]] void refuse(std::string_view what, std::size_t limit, std::size_t column) const {
    throw Error(Status::limit, fmt::format("there are more {} than the limit of {}", what, limit),
                csv_.locate(column));
  }

  CsvReader csv_;
  Diagnostics& warnings_;
  Map map_;
  std::map<std::string, Code> codes_;
  std::map<std::string, std::string> spellings_;
  std::size_t legs_ = 0;
  std::size_t words_ = 0;  ///< The waypoints that are no numbers.
  Diagnostics odd_names_;
  std::size_t warned_ = 0;
};

}  // namespace

Map read_edge_list(const Source& source, const Context& context, Diagnostics& warnings) {
  return EdgeListReader(source, context, warnings).read();
}

}  // namespace shieldsynth
