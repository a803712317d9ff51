#include "shieldsynth/base/csv.hpp"

#include <random>

#include "shieldsynth/base/text.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {
namespace {

using CsvRows = std::vector<std::vector<std::string>>;

CsvReader reader_of_file(const std::string& path) {
  return {std::make_unique<TextStream>(path, Context()), Context()};
}

CsvRows remaining_rows(CsvReader& reader) {
  CsvRows rows;
  while (reader.next_row()) rows.emplace_back(reader.row().begin(), reader.row().end());
  return rows;
}

std::string as_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xFFU);
    bytes += static_cast<char>(big_endian ? unit & 0xFFU : unit >> 8U);
  }
  return bytes;
}

TEST_CASE("CSV as people save it reads like the clean file") {
  const std::string saved =
      GENERATE(as<std::string>(), "a,b\n1,é\n", "a,b\r\n1,é",
               "\xEF\xBB\xBF"
               "a;b\r1;é\r",
               "a\tb\n1\t\xE9\n\x1A", "\n \"a\" , B \n,\n\n1\xC2\xA0,\" é\"\n", "sep=;\na;b\n1;é\n",
               "Log, of \"May\", 3rd\n\na;b\n1;é\n", "a|b\n1|é\n",
               as_utf16(u"\uFEFFa\tb\r\n1\té\r\n", false), as_utf16(u"a,b\n1,é\x1A", true));
  INFO(saved);
  const test::Scratch scratch;
  CsvReader reader = reader_of_file(scratch.write("t.csv", saved));
  REQUIRE(reader.find_header([](CsvReader::Row row) {
    return row.size() == 2 && row[0] == "a" && equal_ignoring_case(row[1], "b");
  }));
  CHECK(remaining_rows(reader) == CsvRows{{"1", "é"}});
}

TEST_CASE("With no header, the separator is the one that splits evenly") {
  CsvReader reader(Source{"t", "1;2;0,5\n2;3;1\n3;4;2,5\n"}, Context());
  CHECK_FALSE(reader.find_header([](CsvReader::Row) { return false; }));
  CHECK(remaining_rows(reader) == CsvRows{{"1", "2", "0,5"}, {"2", "3", "1"}, {"3", "4", "2,5"}});
}

TEST_CASE("Written cells are read back, across blocks and in each encoding") {
  const std::vector<std::pair<std::string, std::u16string>> pieces = {
      {"a", u"a"},         {"é", u"é"}, {"😀", u"😀"}, {"\"", u"\"\""},
      {"x\ny", u"x\r\ny"}, {",", u","}, {"=", u"="}};
  std::mt19937 random(1);
  CsvRows rows(12000, std::vector<std::string>(3));
  std::string narrow;
  std::u16string wide = u"\uFEFF";
  for (auto& row : rows) {
    for (std::string& cell : row) {
      wide += u'"';
      for (auto count = 1 + random() % 4; count-- > 0;) {
        const auto& piece = pieces[random() % pieces.size()];
        cell += piece.first;
        wide += piece.second;
      }
      wide += &cell == &row.back() ? u"\"\r\n" : u"\",";
    }
    narrow += csv_line(row);
  }
  const test::Scratch scratch;
  for (const std::string& bytes : {narrow, as_utf16(wide, false), as_utf16(wide, true)}) {
    CsvReader reader = reader_of_file(scratch.write("t.csv", bytes));
    CHECK((remaining_rows(reader) == rows));
  }
}

TEST_CASE("A CSV cell knows its place") {
  CsvReader reader(Source{"t", "a,b\n\"x\ny\",1\n\né, 22\n"}, Context());
  for (int row = 0; row < 3; ++row) REQUIRE(reader.next_row());
  const Location where = reader.locate(1);
  CHECK(where.line == 5);
  CHECK(where.column == 4);
  CHECK(where.length == 2);
  CHECK(where.quote == "é, 22");
}

TEST_CASE("Broken CSV is refused with its place") {
  const test::Scratch scratch;
  const auto failure = [&](const std::string& bytes) {
    try {
      CsvReader reader = reader_of_file(scratch.write("t.csv", bytes));
      remaining_rows(reader);
    } catch (const Error& error) {
      return render(error.diagnostics()[0]);
    }
    return std::string();
  };
  CHECK_CONTAINS(failure("a,b\n1,\"2\n3,4\n"), "t.csv:2:3: error: this quote is never closed");
  CHECK_CONTAINS(failure("a\n" + std::string(2 * kMaxCsvRowBytes, 'x')),
                 "t.csv:2:1: error: the row is longer");
  CHECK_CONTAINS(failure("PK\x03\x04...."), "save the sheet as CSV");
  CHECK_CONTAINS(failure(std::string(100000, '\n') + '\0'),
                 "t.csv:100001: error: this is not a text");
}

TEST_CASE("Formulas are defused, and numbers are not") {
  const std::vector<std::string> cells = {"=1+1", "@x",  "-3",  "-1.5e-3",
                                          "-1+2", "+A1", " =x", "a\"b"};
  CHECK(csv_line(cells) == "'=1+1,'@x,-3,-1.5e-3,'-1+2,'+A1,' =x,\"a\"\"b\"\n");
}

}  // namespace
}  // namespace shieldsynth
