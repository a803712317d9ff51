#include "shieldsynth/base/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kSeparators = ",;\t|";

bool starts_formula(std::string_view cell) {
  return !cell.empty() && (cell[0] == '=' || cell[0] == '+' || cell[0] == '-' || cell[0] == '@' ||
                           cell[0] == '\t' || cell[0] == '\r');
}

/// Signed digits, with a decimal point or comma and an exponent.
bool is_plain_number(std::string_view cell) {
  return cell.size() > 1 && (cell[0] == '-' || cell[0] == '+') &&
         cell.find_first_of("0123456789.") == 1 &&
         cell.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
         std::ranges::adjacent_find(cell, [](char before, char c) {
           return (c == '-' || c == '+') && before != 'e' && before != 'E';
         }) == cell.end();
}

/// Spreadsheets pad with no-break spaces as well.
std::string_view without_padding(std::string_view cell) {
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7f'; };
  if (cell.empty() || (is_plain(cell.front()) && is_plain(cell.back()))) return cell;
  constexpr std::string_view kNoBreak = "\xC2\xA0";
  for (cell = trimmed(cell); cell.starts_with(kNoBreak);) cell = trimmed(cell.substr(2));
  while (cell.ends_with(kNoBreak)) cell = trimmed(cell.substr(0, cell.size() - 2));
  return cell;
}

}  // namespace

CsvReader::CsvReader(const Source& source, Context context)
    : CsvReader(std::make_unique<TextStream>(source), std::move(context)) {}

CsvReader::CsvReader(std::unique_ptr<TextStream> stream, Context context)
    : name_(stream->name()), context_(std::move(context)), stream_(std::move(stream)) {
  refill();
  choose_separator();
}

void CsvReader::refill() {
  if (!scanning_) {
    text_.erase(0, next_.offset);
    next_.offset = 0;
  }
  stream_->append_block(text_);
  if (stream_->peek().empty()) stream_.reset();
}

/// Calls `visit` on the first rows until it returns true, and then goes back to the start.
void CsvReader::scan_first_rows(char separator, const std::function<bool()>& visit) {
  const Position start = next_;
  const char usual = std::exchange(separator_, separator);
  scanning_ = true;
  for (std::size_t rows = 0; rows <= kMaxCsvTitleRows; ++rows) {
    try {
      if (!next_row()) break;
    } catch (const Error& error) {
      // A fault of syntax may come from the wrong separator. If not, it will be met again.
      if (error.diagnostics()[0].where.column == 0) throw;
      break;
    }
    if (visit()) break;
  }
  scanning_ = false;
  separator_ = usual;
  next_ = start;
}

void CsvReader::choose_separator() {
  // Excel's way to name the separator.
  if (text_.size() > 5 && equal_ignoring_case(text_.substr(0, 4), "sep=") && text_[5] == '\n') {
    separator_ = text_[4];
    next_ = {6, 2};
    return;
  }
  std::pair<std::size_t, std::size_t> best{0, 0};
  for (const char separator : kSeparators) {
    std::map<std::size_t, std::size_t> rows_of_width;
    scan_first_rows(separator, [&] {
      if (cells_.size() > 1) ++rows_of_width[cells_.size()];
      return false;
    });
    for (const auto& [width, rows] : rows_of_width) {
      if (std::pair(rows, width) <= best) continue;
      best = {rows, width};
      separator_ = separator;
    }
  }
}

bool CsvReader::find_header(const std::function<bool(Row)>& is_header) {
  std::optional<Position> found;
  for (const char separator : separator_ + std::string(kSeparators)) {
    char kept = separator_;
    scan_first_rows(separator, [&] {
      if (found && row_.offset >= found->offset) return true;
      if (!is_header(cells_)) return false;
      found = row_;
      kept = separator;
      return true;
    });
    separator_ = kept;
  }
  if (!found) return false;
  next_ = *found;
  return next_row();
}

void CsvReader::refuse_if_grouped(std::size_t column) const {
  const std::string_view text = cell(column);
  if (separator_ != ';' || !text.ends_with(".000")) return;
  const std::string_view whole = text.substr(0, text.size() - 4);
  const std::string_view digits = whole.substr(whole.starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.size() > 3 || digits[0] == '0' ||
      digits.find_first_not_of("0123456789") != std::string_view::npos) {
    return;
  }
  throw Error(Status::error,
              fmt::format("'{0}.000' could be {0} or {0}000; write it without the point", whole),
              locate(column));
}

/// The offset after the quote that closes the one at `quote`, or `npos` if the text has none.
std::size_t CsvReader::end_of_quoted(std::size_t quote) const {
  for (std::size_t at = quote + 1; (at = text_.find('"', at)) != std::string::npos; at += 2) {
    if (text_[at + 1] != '"') return at + 1;
  }
  return std::string::npos;
}

/// Finds the cells of the row at `next_`. False if the row goes on past the text read so far.
bool CsvReader::split_row() {
  row_ = next_;
  extents_.clear();
  const std::string_view text = text_;
  std::size_t lines = 1;
  for (std::size_t at = row_.offset;; ++at) {
    while (at < text.size() && text[at] != separator_ && (text[at] == ' ' || text[at] == '\t'))
      ++at;
    const std::size_t begin = at;
    if (at < text.size() && text[at] == '"') {
      at = std::min(end_of_quoted(begin), text.size() + 1);
      if (at > text.size() && (!stream_ || text.size() - begin > kMaxCsvRowBytes)) {
        throw Error(Status::error, "this quote is never closed", locate_text(begin, 1));
      }
      if (at > text.size()) return false;
      lines += static_cast<std::size_t>(std::ranges::count(text.substr(begin, at - begin), '\n'));
    }
    while (at < text.size() && text[at] != separator_ && text[at] != '\n') ++at;
    if (at - row_.offset > kMaxCsvRowBytes) {
      throw Error(Status::limit,
                  "the row is longer than the limit of " + format_bytes(kMaxCsvRowBytes),
                  locate_text(row_.offset, 1));
    }
    extents_.push_back({begin, at});
    if (at == text.size() && stream_) return false;
    if (at == text.size() || text[at] == '\n') {
      next_ = {std::min(at + 1, text.size()), row_.line + lines};
      return true;
    }
  }
}

void CsvReader::read_cells() {
  cells_.clear();
  unquoted_.clear();
  unquoted_.reserve(next_.offset - row_.offset);  // So that views into it stay valid.
  for (const auto& [begin, end] : extents_) {
    std::string_view cell = std::string_view(text_).substr(begin, end - begin);
    if (cell.starts_with('"')) {
      const std::size_t start = unquoted_.size();
      const std::size_t closed = end_of_quoted(begin);
      for (std::size_t at = begin + 1; at + 1 < closed; at += text_[at] == '"' ? 2 : 1) {
        unquoted_ += text_[at];
      }
      unquoted_.append(text_, closed, end - closed);
      cell = std::string_view(unquoted_).substr(start);
    }
    cell = without_padding(cell);
    if (cell.starts_with('\'') && starts_formula(cell.substr(1))) cell.remove_prefix(1);
    cells_.push_back(cell);
  }
}

bool CsvReader::next_row() {
  while (stream_ || next_.offset < text_.size()) {
    if (++rows_read_ % 1024 == 0) context_.check(next_.line);
    if (!split_row()) {
      refill();
      continue;
    }
    read_cells();
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) return true;
  }
  cells_.clear();
  extents_.clear();
  row_ = next_;
  return false;
}

Location CsvReader::locate_text(std::size_t offset, std::size_t length) const {
  constexpr std::size_t kQuotedAfter = 512;
  const Source row{name_, text_.substr(row_.offset, offset - row_.offset + kQuotedAfter)};
  Location where = row.locate(offset - row_.offset, length);
  where.line += row_.line - 1;
  return where;
}

Location CsvReader::locate(std::size_t column) const {
  if (extents_.empty()) return {name_, row_.line, 1};
  if (column >= extents_.size()) return locate_text(extents_.back().end, 1);
  return locate_text(extents_[column].begin, extents_[column].end - extents_[column].begin);
}

void append_csv_cell(std::string& line, std::string_view cell) {
  const bool quoted = std::ranges::any_of(cell, [](char c) {
    return c == ',' || c == ';' || c == '|' || c == '"' || c == '\t' || c == '\n' || c == '\r';
  });
  if (quoted) line += '"';
  const std::string_view shown = cell.starts_with(' ') ? trimmed(cell) : cell;
  if (starts_formula(shown) && !is_plain_number(shown)) line += '\'';
  if (!quoted) {
    line += cell;
    return;
  }
  for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

std::string csv_line(std::span<const std::string> cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i > 0) line += ',';
    append_csv_cell(line, cells[i]);
  }
  return line + '\n';
}

}  // namespace shieldsynth
