#include "shieldsynth/base/source.hpp"

#include <string>

#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/base/truth_words.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {

TEST_CASE("a digest has the published values of FNV-1a") {
  CHECK(digest_of("") == "0-fnv1a-cbf29ce484222325");
  CHECK(digest_of("foobar") == "6-fnv1a-85944171f73967e8");
  CHECK(digest_of("\xFF") == "1-fnv1a-af64724c8602eb6e");
}

TEST_CASE("a streamed file loses the byte-order mark of each seam, wherever its blocks end") {
  const std::size_t before_block_end = GENERATE(0, 1, 2, 3, 4, 5000);
  const std::string mark = "\xEF\xBB\xBF";
  const std::string first((1U << 16U) - before_block_end - mark.size() - 1, 'a');
  const std::string bytes = mark + first + "\n" + mark + "b\r\n" + mark + mark + "c";
  CHECK(decode_source("t", bytes).text == first + "\nb\nc");

  const test::Scratch scratch;
  CsvReader csv(std::make_unique<TextStream>(scratch.write("t.csv", bytes), Context()), Context());
  for (const std::string& cell : {first, std::string("b"), std::string("c")}) {
    REQUIRE(csv.next_row());
    CHECK(csv.cell(0) == cell);
  }
}

TEST_CASE("the words for yes and no") {
  for (const char* yes : {"1", "1.0", "Yes", "TRUE", "on", "y", "WAHR"}) {
    CHECK(truth_of_word(yes) == true);
  }
  for (const char* no : {"0", "No", "false", "OFF", "f", "Faux"}) CHECK(truth_of_word(no) == false);
  for (const char* neither : {"", "2", "-1", "yess"}) CHECK(!truth_of_word(neither).has_value());
}

}  // namespace shieldsynth
