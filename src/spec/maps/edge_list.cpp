#include "edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "leg_columns.hpp"
#include "odd_names.hpp"
#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// `#3` can be a name.
bool is_comment(std::string_view cell) { return cell == "#" || cell.starts_with("# "); }

class EdgeListReader {
 public:
  EdgeListReader(const Source& source, Chart& chart)
      : source_(source), csv_(source, chart.context()), chart_(chart) {}

  void read() {
    std::vector<Title> passed_over;
    const auto is_header = [&](CsvReader::Row row) {
      const std::optional<LegColumns> columns = columns_in_header(row);
      if (columns && (!columns->may_be_leg || !is_leg_among_others(row))) return true;
      passed_over.push_back({{row.begin(), row.end()}, csv_.locate(0)});
      return false;
    };
    if (csv_.find_header(is_header)) {
      read_below_header(passed_over);
    } else {
      read_without_header();
    }
    for (Diagnostic& odd : odd_names_.at_end()) chart_.warn(odd.where, std::move(odd.message));
  }

 private:
  using Cells = std::vector<std::string>;
  struct Title {
    Cells cells;
    Location place;
  };

  /// True if the row is not the first, if it is the only one, or if another names one of its cells.
  [[nodiscard]] bool is_leg_among_others(CsvReader::Row row) const {
    CsvReader all(source_, chart_.context());
    all.find_header([](CsvReader::Row) { return false; });
    if (!all.next_row() || !std::ranges::equal(all.row(), row) || !all.next_row()) return true;
    do {
      for (const std::string_view cell : all.row()) {
        if (!cell.empty() && std::ranges::find(row, cell) != row.end()) return true;
      }
    } while (all.next_row());
    return false;
  }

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
      return chart_.find_waypoint(name) || number_in_name(name);
    };
    if (fits(from) && fits(to)) {
      throw Error(Status::error, "this leg stands above the header; put the header first",
                  title.place);
    }
    if (chart_.find_waypoint(from) || chart_.find_waypoint(to)) {
      chart_.warn(title.place,
                  "this row is taken as a title; if it is a leg, put the header first");
    }
  }

  void check_other_headings(const LegColumns& columns) {
    for (std::size_t column = 0; column < csv_.row().size(); ++column) {
      if (columns.is_read(column)) continue;
      const std::string_view heading = csv_.cell(column);
      for (const std::size_t end : {columns.from, columns.to}) {
        if (bare_word(heading) != bare_word(csv_.cell(end))) continue;
        throw Error(Status::error, fmt::format("the heading {} is given twice", in_quotes(heading)),
                    csv_.locate(column));
      }
      const Heading& meaning = columns.headings[column];
      if (meaning.hints_at_way()) warn_of_column(column, meaning.ignored_way());
      if (chart_.uses().metres && !columns.length && meaning.hints_at_length()) {
        warn_of_column(column, meaning.ignored_length());
      }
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

  /// A header in words that we do not know must not pass for a leg, nor a column go unread.
  void read_without_header() {
    constexpr std::string_view kAdvice = "put the header 'from,to' above the legs";
    Location first_row;
    std::size_t rows = 0;
    std::set<Code> first_ends;
    bool starts_with_number = false;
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
      if (rows == 0) {
        first_ends = {waypoint(0), waypoint(1)};
        starts_with_number = number_in_name(waypoint_name(csv_.cell(0))).has_value();
      } else if (first_ends.contains(waypoint(0)) || first_ends.contains(waypoint(1))) {
        first_row_recurs = true;
      }
    }
    if (rows < 2 || first_row_recurs || starts_with_number) return;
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
    const Way way = way_of_row(columns);
    Course course{way == Way::backward ? Leg{to, from} : Leg{from, to}, way == Way::both};
    if (const std::optional<double> metres = metres_of_row(columns)) {
      course.authority = Authority::table;
      course.metres = *metres;
    }
    at_cell(columns.from, [&] { chart_.add_course(course, {&source_}); });
  }

  Way way_of_row(const LegColumns& columns) {
    if (columns.way) {
      const Heading& heading = columns.headings[*columns.way];
      const std::string_view cell = csv_.cell(*columns.way);
      const std::optional<Way> way = heading.way_of(cell);
      if (!way) throw Error(Status::error, heading.unknown_way(cell), csv_.locate(*columns.way));
      if (*way != Way::both) return *way;
    }
    for (std::size_t column = 0; column < columns.headings.size(); ++column) {
      if (column == columns.from || column == columns.to || doubted_.contains(column) ||
          !suggests_one_way(csv_.cell(column))) {
        continue;
      }
      warn_of_column(column, fmt::format("the leg goes both ways, since {} under {}",
                                         in_quotes(csv_.cell(column)),
                                         columns.headings[column].ignored_way()));
    }
    return Way::both;
  }

  [[nodiscard]] std::optional<double> metres_of_row(const LegColumns& columns) const {
    if (!columns.length || csv_.cell(*columns.length).empty()) return std::nullopt;
    const Heading& heading = columns.headings[*columns.length];
    const std::string_view cell = csv_.cell(*columns.length);
    const std::optional<double> metres = heading.metres_of(cell);
    if (!chart_.uses().metres) return metres;
    csv_.refuse_if_grouped(*columns.length);
    if (metres) return metres;
    throw Error(Status::error, heading.unknown_length(cell), csv_.locate(*columns.length));
  }

  Code waypoint(std::size_t column) {
    csv_.refuse_if_grouped(column);
    const std::string name = waypoint_name(csv_.cell(column));
    if (name.empty()) {
      throw Error(Status::error, "this cell has only invisible characters", csv_.locate(column));
    }
    if (const std::optional<Code> known = chart_.find_waypoint(name)) return *known;
    if (auto doubt = odd_names_.add(name, [&] { return csv_.locate(column); })) {
      warn(column, std::move(*doubt));
    }
    Code code = 0;
    at_cell(column, [&] { code = chart_.add_waypoint({name}, {&source_}); });
    return code;
  }

  /// Gives the chart's refusal the cell's place, which costs too much to find beforehand.
  template <class Add>
  void at_cell(std::size_t column, const Add& add) const {
    try {
      add();
    } catch (const Error& error) {
      throw Error(error.status(), error.diagnostics().at(0).message, csv_.locate(column));
    }
  }

  void warn_of_column(std::size_t column, std::string message) {
    if (doubted_.insert(column).second) chart_.warn(csv_.locate(column), std::move(message));
  }

  void warn(std::size_t column, std::string message) {
    constexpr std::size_t kMostWarnings = 10;
    if (++warned_ <= kMostWarnings) chart_.warn(csv_.locate(column), std::move(message));
  }

  const Source& source_;
  CsvReader csv_;
  Chart& chart_;
  OddNames odd_names_;
  std::set<std::size_t> doubted_;  ///< The columns that have had a warning.
  std::size_t warned_ = 0;
};

}  // namespace

void read_edge_list(const Source& source, Chart& chart) { EdgeListReader(source, chart).read(); }

}  // namespace shieldsynth
