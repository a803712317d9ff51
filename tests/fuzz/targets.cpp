#include "fuzz/targets.hpp"

#include <map>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/batch/baseline.hpp"
#include "shieldsynth/batch/manifest.hpp"
#include "shieldsynth/check/aiger_reader.hpp"
#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/job/inspection.hpp"
#include "shieldsynth/job/simulation.hpp"
#include "shieldsynth/trace/reader.hpp"
#include "shieldsynth/trace/vcd_reader.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

const Scratch& fuzz_folder() {
  static const Scratch folder;
  return folder;
}

RuleAutomata fuzzed_specification(const std::string& bytes, const Context& context) {
  Diagnostics warnings;
  return compile_rules(parse_specification({decode_source(fuzz_folder().path("spec"), bytes)}, {},
                                           context, warnings),
                       context);
}

void read_specification(const std::string& bytes, const Context& context) {
  fuzzed_specification(bytes, context);
}

void read_map(const std::string& bytes, const Context& context) {
  fuzz_folder().write("map", bytes);
  fuzzed_specification("map site from \"map\"\noutput loc : site\n", context);
}

void read_trace(const std::string& bytes, const Context& context) {
  const Source source = decode_source("trace", bytes);
  CsvReader csv(source, context);
  TraceReader trace(
      csv, {{"go", Direction::input},
            {"loc", Direction::output, SignalType::integer(-3, 14)},
            {"light", Direction::output, SignalType::enumeration({"red", "amber", "green"})}});
  while (trace.next() != nullptr) {
  }
}

void read_dump(const std::string& bytes, const Context& context) {
  TextStream stream(decode_source("dump", bytes));
  Diagnostics warnings;
  VcdReader dump(stream, {{"go"}, {"loc", Direction::output, SignalType::integer(-3, 14)}},
                 {.reset = static_cast<Reset>(bytes.size() % 5)}, "", context, warnings);
  while (dump.next() != nullptr) {
  }
}

void read_manifest(const std::string& bytes, const Context& context) {
  fuzz_folder().write("a.txt", "output p\n");
  load_manifest(fuzz_folder().write("manifest.json", bytes), {}, context);
}

void read_baseline(const std::string& bytes, const Context& /*context*/) {
  parse_baseline(decode_source("baseline", bytes));
}

void read_circuit(const std::string& bytes, const Context& context) {
  read_aiger("circuit", bytes, context);
}

void run_pipeline(const std::string& bytes, const Context& context) {
  const RuleAutomata specification = fuzzed_specification(bytes, context);
  const ExplicitSynthesis synthesis = synthesize_explicitly(
      specification,
      {.kind = static_cast<Kind>(bytes.size() % 3), .as_if_large = bytes.size() % 2 == 0});
  if (!synthesis.shield) return;
  const ExplicitShield& shield = *synthesis.shield;
  const Verdict verdict = prove(specification.source, candidate_of(shield.module, context),
                                {.max_k = shield.figures.k, .may_split = false}, context);
  ensure(verdict.status == Status::ok, "the checker proves every shield");
  for (const Format& format : formats()) format.emit(whole_shield(shield), {}, context);
}

/// What the commands do: parts, either engine, the proof, `check`, `simulate` and each format.
void run_commands(const std::string& bytes, const Context& context) {
  const auto require_no_bug = [](const JobResult& result) {
    if (result.report.status == Status::internal)
      throw Error(Status::internal, result.report.diagnostics);
  };
  Job job{.verify = true,
          .texts = {decode_source(fuzz_folder().path("spec"), bytes)},
          .engine = bytes.size() % 2 == 0 ? Engine::automatic : Engine::symbolic};
  const JobResult built = run_job(job, context);
  require_no_bug(built);
  if (built.report.status == Status::error) return;
  require_no_bug(run_inspection(job, context));
  if (!built.shield) return;
  job.outputs = {{"", "csv"}};
  require_no_bug(run_simulation(job, {.steps = 30, .error_rate = 0.3}, context));
  for (const Format& format : formats()) {
    try {
      format.emit(*built.shield, {}, context);
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;  // Not each shield has each format.
    }
  }
}

}  // namespace

void fuzz(std::string_view target, const std::string& bytes) {
  // The readers that tell formats apart by content share a function, and differ in their seeds.
  static const std::map<std::string_view, void (*)(const std::string&, const Context&)> targets = {
      {"language", read_specification},
      {"dfa", read_specification},
      {"hoa", read_specification},
      {"game", read_specification},
      {"checker", read_specification},
      {"edges", read_map},
      {"geojson", read_map},
      {"kml", read_map},
      {"plan", read_map},
      {"wpl", read_map},
      {"trace", read_trace},
      {"vcd", read_dump},
      {"manifest", read_manifest},
      {"baseline", read_baseline},
      {"aiger", read_circuit},
      {"pipeline", run_pipeline},
      {"commands", run_commands}};
  try {
    targets.at(target)(
        bytes, Context({.seconds = 0.5, .bytes = resident_memory() + (500U << 20U), .threads = 1}));
  } catch (const Error& error) {
    if (error.status() != Status::error && error.status() != Status::limit) throw;
    for (const Diagnostic& diagnostic : error.diagnostics()) render(diagnostic);
  }
}

}  // namespace shieldsynth::test
