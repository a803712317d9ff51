#include <string>

#include "desk.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {

TEST_CASE("the default memory limit goes by ulimit") {
  const std::string limit = GENERATE("ulimit -v 120000; ", "ulimit -d 120000; ");
  const Desk desk;
  if (desk.type(limit + "shieldsynth --version").err.find("Sanitizer") != std::string::npos) {
    skip("a sanitizer cannot start under ulimit");
    return;
  }
  desk.write("jobs.json", R"({"schema": 1, "jobs": [{"name": "a", "specs": ["good.txt"]}]})");
  CHECK(desk.type(limit + "shieldsynth batch jobs.json --out-dir out").code == 0);
  const Outcome run = desk.type(limit + "shieldsynth huge.txt -o shield.v --report report.json");
  CHECK(run.code == 3);
  CHECK(desk.report()["status"] == "limit");
  desk.check_untouched();
}

}  // namespace shieldsynth::test
