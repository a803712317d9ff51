#include "shieldsynth/batch/manifest.hpp"

#include "project.hpp"

namespace shieldsynth::test {
namespace {

std::string manifest_errors(const Project& project) {
  try {
    load_manifest(project.path("jobs.json"), {}, Context());
  } catch (const Error& error) {
    std::string text;
    for (const Diagnostic& diagnostic : error.diagnostics()) text += render(diagnostic);
    return text;
  }
  return "accepted";
}

const std::string kEveryKey = R"({"schema": 1, "description": "all keys",
  "defaults": {"kind": "k-stabilizing", "timeout": 60, "define": {"N": 2, "M": true}},
  "jobs": [
    {"name": "a", "specs": ["good.txt"], "define": {"N": 5.0}, "max_k": 3, "formats": ["aag", "v"],
     "overlap": "last", "outputs": ["x"], "module": "m", "clock": "c", "suffix": "_s",
     "reset": "async-low", "enable": true, "no-status": true, "verify": true, "timeout": 1.5,
     "max_memory": "2G", "expect": {"status": "no-bound", "states": 4, "k": null}},
    {"name": "in-{each}", "each": "maps/ring[45].txt", "specs": ["roz.txt"]}]})";

TEST_CASE("a job's keys win over the command line, and that over the defaults") {
  const Project project;
  const Manifest manifest =
      load_manifest(project.write("jobs.json", kEveryKey), {.seconds = 7}, Context());
  REQUIRE(manifest.jobs.size() == 3);
  const BatchJob& first = manifest.jobs[0];
  CHECK(first.job.kind == Kind::k_stabilizing);
  CHECK(first.job.load.defines == std::map<std::string, std::string>{{"M", "true"}, {"N", "5"}});
  CHECK(first.job.max_k == 3U);
  CHECK(first.job.outputs.at(0).path == "shield.aag");
  CHECK(first.job.load.overlap == Overlap::last);
  CHECK(first.job.ports.reset == Reset::async_low);
  CHECK((first.job.ports.enable && !first.job.ports.status && first.job.verify));
  CHECK(first.limits.seconds == 1.5);
  CHECK(first.limits.bytes == 2ULL << 30U);
  CHECK(first.expect.status == Status::no_bound);
  CHECK(first.expect.k == std::optional<Figure>(std::in_place));
  CHECK(!first.expect.l);
  CHECK(manifest.jobs[2].name == "in-ring5");
  CHECK(manifest.jobs[2].job.specs == std::vector<std::string>{"roz.txt", "maps/ring5.txt"});
  CHECK(manifest.jobs[2].limits.seconds == 7);
}

TEST_CASE("each fault of a job is named") {
  const auto [jobs, message] = GENERATE(table<std::string, std::string>({
      {R"({"name": "a", "specs": ["good.txt"], "timout": 1})",
       ":1:61: error: unknown key 'timout'"},
      {R"({"name": "a", "specs": ["good.txt"], "expect": {"L": 1}})", "unknown key 'L'"},
      {R"({"name": "a", "specs": ["gone.txt"]})", ":1:48: error: cannot read 'gone.txt'"},
      {R"({"name": "a", "specs": ["maps"]})", "it is not a file"},
      {R"({"name": "a", "specs": "good.txt"})", "'specs' must be a list"},
      {R"({"name": "a"})", "a job needs 'specs' or 'each'"},
      {R"({"specs": ["good.txt"]})", "the key 'name' is missing"},
      {R"({"name": "{each}", "each": "maps/*.csv"})", "'maps/*.csv' matches no file"},
      {R"({"name": "a", "each": "maps/*.txt"})", "5 jobs collide"},
      {R"({"name": "{each}", "specs": ["good.txt"]})", "has no 'each'"},
      {R"({"name": "RING4", "specs": ["good.txt"]}, {"name": "{each}", "each": "maps/*"})",
       "'ring4' collides"},
      {R"({"name": "../a", "specs": ["good.txt"]})", "inside the output folder"},
      {R"({"name": "/tmp/a", "specs": ["good.txt"]})", "inside the output folder"},
      {R"({"name": "..", "specs": ["good.txt"]})", "inside the output folder"},
      {R"({"name": "", "specs": ["good.txt"]})", "is empty"},
      {R"({"name": "a\u0000b", "specs": ["good.txt"]})", "cannot hold"},
      {R"({"name": "summary.csv", "specs": ["good.txt"]})", "which the batch writes"},
      {R"({"name": "a", "name": "b"})", "'name' is given twice"},
      {R"({"name": "a", "specs": ["good.txt"], "timeout": 0})", "positive number"},
      {R"({"name": "a", "specs": ["good.txt"], "timeout": 1e999})", "not valid JSON"},
      {R"({"name": "a", "specs": ["good.txt"], "max_k": 1.5})", "whole number"},
      {R"({"name": "a", "specs": ["good.txt"], "max_memory": "lots"})", "a size such as"},
      {R"({"name": "a", "specs": ["good.txt"], "formats": ["pdf"]})", "unknown value 'pdf'"},
      {R"({"name": "a", "specs": ["good.txt"], "kind": "permissive", "max_k": 1})", "no bound"},
      {R"({"name": "a", "specs": ["good.txt"], "module": "1 2"})", "'1 2'"},
      {R"({"name": "a",})", ":1:37: error: this is not valid JSON"},
      {"", "has no jobs"},
      {std::string(100'000, '['), "nested past the limit"},
  }));
  const Project project;
  project.set_jobs(jobs);
  CHECK_CONTAINS(manifest_errors(project), message);
}

TEST_CASE("a manifest of another version, or of none, is refused") {
  const Project project;
  project.write("jobs.json", R"({"schema": 2, "tasks": []})");
  CHECK_CONTAINS(manifest_errors(project), "reads schema 1, not 2");
  project.write("jobs.json", R"({"jobs": []})");
  CHECK_CONTAINS(manifest_errors(project), R"(add "schema": 1)");
  project.write("jobs.json", "\n");
  CHECK_CONTAINS(manifest_errors(project), "the file is empty");
}

TEST_CASE("all faults are shown, and nothing runs") {
  const Project project;
  project.set_jobs(R"({"name": "fine", "specs": ["good.txt"]},
                      {"name": "b", "specs": ["one.txt", "two.txt"], "colour": 1})");
  const Outcome run = project.batch();
  CHECK(run.code == 2);
  for (const char* part : {"one.txt", "two.txt", "colour"}) CHECK_CONTAINS(run.err, part);
  CHECK(!std::filesystem::exists(project.path("out")));
}

TEST_CASE("a manifest saved on Windows, in a folder named like a pattern, reads the same") {
  const Project project;
  project.write("[a]*/carte é.txt", ring_map(4));
  const std::u16string text =
      u"\uFEFF{\"schema\": 1,\r\n\t\"jobs\": [{\"name\": \"é{each}\", \"each\": \"*.txt\"}]}";
  const std::string path = project.write(
      "[a]*/jobs.json", std::string(reinterpret_cast<const char*>(text.data()), 2 * text.size()));
  CHECK(load_manifest(path, {}, Context()).jobs.at(0).name == "écarte é");
}

TEST_CASE("the published schemas hold for manifests and for reports of every status") {
  const Project project;
  const auto valid = [&](const std::string& schema, const std::string& files) {
    const Outcome run =
        project.shell("/usr/bin/python3 -m jsonschema $(printf -- '-i %s ' " + files + ") " +
                      shell_quoted(source_path("docs/schemas/" + schema + ".schema.json")));
    UNSCOPED_INFO(run.err);
    return run.code == 0;
  };
  project.write("all.json", kEveryKey);
  project.write("ours.json", read_file(source_path("specs/manifest.json")));
  CHECK(valid("manifest", "all.json ours.json"));
  project.set_jobs(R"({"name": "a", "specs": ["good.txt"], "timout": 1})");
  CHECK(!valid("manifest", "jobs.json"));

  project.set_jobs(R"({"name": "{each}", "each": "*.txt", "timeout": 0.2},
      {"name": "slow", "specs": ["maps/ring8.txt"], "max_k": 1})");
  CHECK(project.batch().code == 1);
  CHECK(valid("report", "out/*/report.json"));
  CHECK(!valid("report", "jobs.json"));
}

}  // namespace
}  // namespace shieldsynth::test
