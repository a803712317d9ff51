#include "desk.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("the report has the figures, and standard output holds nothing else") {
  const Outcome run = Desk().type("shieldsynth - --define N=3 --report - < good.txt");
  REQUIRE(run.code == 0);
  const nlohmann::json report = nlohmann::json::parse(run.out);
  CHECK(report["schema"] == 1);
  CHECK(report["status"] == "ok");
  CHECK(report["kind"] == "admissible");
  CHECK(report["spec"] == nlohmann::json{{"input_bits", 1}, {"output_bits", 1}, {"states", 4}});
  CHECK(report["recovery"]["k"] == 1);
  CHECK(report["game"]["positions"] > 0);
  CHECK(report["circuit"]["registers"] >= 2);
  CHECK(report["seconds"]["total"] > 0);
  CHECK(report["diagnostics"].empty());
  CHECK_CONTAINS(run.err, "admissible");
}

TEST_CASE("each status has its exit code") {
  const auto [words, status, code] = GENERATE(table<std::string, std::string, int>({
      {"impossible.txt", "unrealizable", 1},
      {"line.txt --kind k-stabilizing", "no-bound", 1},
      {"line.txt --max-k 3", "no-bound", 1},
      {"huge.txt --timeout 0.05", "limit", 3},
      {"huge.txt --max-memory 20M", "limit", 3},
  }));
  const Desk desk;
  desk.write("impossible.txt", kImpossibleRules);
  desk.write("line.txt",
             "map m {\nwaypoints 1..6\n1 -- 2, 6\n3 -- 2, 4\n5 -- 4, 6\n}\n"
             "output loc : m from 1\n");
  CHECK(desk.type("shieldsynth " + words + " -o shield.v --report report.json").code == code);
  CHECK(desk.report()["status"] == status);
  desk.check_untouched();
}

}  // namespace
}  // namespace shieldsynth::test
