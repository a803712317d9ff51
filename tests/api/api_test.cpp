#include <future>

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
  const Outcome run =
      scratch.shieldsynth({"rules.txt", "-o", "s.v", "-o", "s.aag", "--kind", "k-stabilizing",
                           "--define", "N=3", "--module", "guard", "--clock", "tick", "--suffix",
                           "_ok", "--reset", "async-low", "--enable", "--no-status"});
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

}  // namespace
}  // namespace shieldsynth::test
