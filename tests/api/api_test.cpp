#include <future>
#include <stdexcept>

#include "shieldsynth/shieldsynth.hpp"
#include "support/catch.hpp"
#include "support/samples.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("the library gives the bytes that the program gives") {
  const Scratch scratch;
  api::Request request;
  request.files = {scratch.write("rules.txt", kDeadlineRules)};
  request.formats = {"v", "aag"};
  request.kind = api::Kind::k_stabilizing;
  request.defines = {{"N", "3"}};
  request.module = "guard";
  request.clock = "tick";
  request.suffix = "_ok";
  request.reset = api::Reset::async_low;
  request.enable = true;
  request.status_ports = false;
  const api::Result result = api::synthesize(request);
  const Outcome run = scratch.shieldsynth(
      {"rules.txt", "-o",      "s.v",       "-o",       "s.aag",       "--kind",   "k-stabilizing",
       "--define",  "N=3",     "--module",  "guard",    "--clock",     "tick",     "--suffix",
       "_ok",       "--reset", "async-low", "--enable", "--no-status", "--report", "r.json"});
  REQUIRE(result.ok());
  CHECK(result.outputs.at("v") == scratch.read("s.v"));
  CHECK(result.outputs.at("aag") == scratch.read("s.aag"));
  CHECK(result.summary == run.out);
  CHECK(result.states == 4U);
  CHECK(result.k == 1U);
  CHECK(scratch.shieldsynth({"--version"}).out == "shieldsynth " + api::version() + "\n");
}

TEST_CASE("each failure of the library is a status") {
  const auto result_of = [](const std::string& text, const std::string& format = "v") {
    api::Request request;
    request.texts = {{"mine", text}};
    request.formats = {format};
    return api::synthesize(request);
  };
  CHECK(api::synthesize({}).status == "error");
  CHECK(result_of(kDeadlineRules, "pdf").status == "error");
  CHECK(result_of(std::string("output a\0b", 10)).status == "error");
  CHECK_CONTAINS(result_of(kMalformedRules).diagnostics, "mine:2:18: error: ");
  const api::Result impossible = result_of(kImpossibleRules);
  CHECK(impossible.status == "unrealizable");
  CHECK(impossible.outputs.empty());
  CHECK_CONTAINS(impossible.report, R"("status": "unrealizable")");
}

TEST_CASE("several threads may use the library at once") {
  api::Request request;
  request.texts = {{"mine", kDeadlineRules}};
  request.defines = {{"N", "200"}};
  request.formats = {"v"};
  std::future<api::Result> other = std::async(std::launch::async, api::synthesize, request);
  const api::Result mine = api::synthesize(request);
  CHECK(mine.outputs.at("v") == other.get().outputs.at("v"));
}

api::Request request_for(const std::string& text) {
  api::Request request;
  request.texts = {{"mine", text}};
  return request;
}

TEST_CASE("the library checks as the program does") {
  const Scratch scratch;
  for (const std::string text : {kDeadlineRules, kImpossibleRules}) {
    api::Request request;
    request.files = {scratch.write("rules.txt", text)};
    const api::Result result = api::check(request);
    CHECK(result.status == (text == kDeadlineRules ? "ok" : "unrealizable"));
    CHECK(result.summary == scratch.shieldsynth({"check", request.files[0]}).out);
    CHECK(result.files == request.files);
    request.formats = {"v"};
    CHECK(api::check(request).status == "error");
  }
}

TEST_CASE("the library simulates as the program does") {
  const Scratch scratch;
  api::Request request;
  request.files = {scratch.write("rules.txt", kDeadlineRules)};
  request.formats = {"csv", "vcd"};
  const api::Result random =
      api::simulate(request, {.random_steps = 200, .error_rate = 0.3, .seed = 7});
  scratch.shieldsynth({"simulate", "rules.txt", "--random", "200", "--error-rate", "0.3", "--seed",
                       "7", "-o", "run.csv", "-o", "run.vcd"});
  REQUIRE(random.ok());
  CHECK(random.outputs.at("csv") == scratch.read("run.csv"));
  CHECK(random.outputs.at("vcd") == scratch.read("run.vcd"));

  const std::string trace = scratch.read("run.csv");
  CHECK(api::simulate(request, {.trace_text = api::Text{"run", trace}}).outputs.at("csv") == trace);
  CHECK(
      api::simulate(request, {.trace_file = scratch.write("again.csv", trace)}).outputs.at("csv") ==
      trace);
  CHECK(api::simulate(request, {}).status == "error");
  CHECK(api::simulate(request, {.trace_file = ""}).status == "error");
  CHECK(api::simulate(request, {.trace_file = "run.csv", .random_steps = 1}).status == "error");
  CHECK(api::simulate(request, {.random_steps = 1, .error_rate = 2}).status == "error");
}

TEST_CASE("a kept shield gives further formats") {
  api::Request request = request_for(kDeadlineRules);
  request.module = "guard";
  request.formats = {"v", "h", "py", "html", "hoa"};
  const api::Result whole = api::synthesize(request);
  CHECK(whole.built == nullptr);
  request.formats.clear();
  request.keep = true;
  const api::Result kept = api::synthesize(request);
  REQUIRE(kept.built != nullptr);
  CHECK(api::emit(*kept.built, "pdf").status == "error");
  REQUIRE(whole.outputs.size() == 5);
  for (const auto& [format, bytes] : whole.outputs) {
    CHECK(api::emit(*kept.built, format).outputs.at(format) == bytes);
  }
}

TEST_CASE("progress can cancel the work") {
  api::Request request = request_for(kDeadlineRules);
  const api::Stimulus endless{.random_steps = 1ULL << 60U};
  int calls = 0;
  request.progress = [&](const api::Progress& now) {
    calls += now.stage == "simulation" && now.done > 0 ? 1 : 0;
    return calls < 2;
  };
  const api::Result result = api::simulate(request, endless);
  CHECK(calls == 2);
  CHECK(result.cancelled);
  CHECK(result.status == "limit");

  request.progress = [](const api::Progress&) -> bool { throw std::domain_error("mine"); };
  CHECK_THROWS_AS(api::simulate(request, endless), std::domain_error);
}

}  // namespace
}  // namespace shieldsynth::test
