#include "options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::cli {
namespace {

constexpr unsigned kMostThreads = 1024;

/// An option that takes one of the names in `choices`.
template <class Value>
void add_choice(CLI::App& app, const std::string& name, Value& value,
                const std::vector<std::pair<std::string, Value>>& choices,
                const std::string& help) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(choice.first);
  app.add_option_function<std::string>(
         name,
         [&value, choices](const std::string& given) {
           value = std::ranges::find(choices, given, &std::pair<std::string, Value>::first)->second;
         },
         help)
      ->check(CLI::IsMember(names).description(""))
      ->type_name(fmt::format("{{{}}}", fmt::join(names, ",")));
}

/// A repeatable option that takes exactly one value each time, so that it swallows no SPEC.
CLI::Option* repeatable(CLI::Option* option) {
  return option->expected(1)->allow_extra_args(false)->multi_option_policy(
      CLI::MultiOptionPolicy::TakeAll);
}

}  // namespace

void add_specification_options(CLI::App& app, Job& job) {
  app.add_option("SPEC", job.specs, "The files of one specification; - is standard input")
      ->type_name("");
  repeatable(app.add_option_function<std::vector<std::string>>(
                 "--define",
                 [&job](const std::vector<std::string>& defines) {
                   for (const std::string& define : defines) {
                     const std::size_t equals = define.find('=');
                     if (equals == 0 || equals == std::string::npos) {
                       throw Error(Status::error,
                                   "--define takes NAME=VALUE, not " + in_quotes(define));
                     }
                     job.load.defines[define.substr(0, equals)] = define.substr(equals + 1);
                   }
                 },
                 "Give a constant another value"))
      ->type_name("NAME=VALUE");
  add_choice(app, "--overlap", job.load.overlap,
             {{"first", Overlap::first}, {"last", Overlap::last}},
             "Which line wins where edges overlap and disagree");
  app.add_flag("--predicates", job.load.predicates,
               "The text after a .dfa signal's name defines it over real signals");
  repeatable(app.add_option("--outputs", job.load.outputs,
                            "The signals that the design drives, for files that do not say"))
      ->delimiter(',')
      ->type_name("A,B");
}

void add_kind_option(CLI::App& app, Job& job) {
  std::vector<std::pair<std::string, std::optional<Kind>>> kinds;
  kinds.reserve(kEveryKind.size());
  for (const Kind kind : kEveryKind) {
    kinds.emplace_back(kind_name(kind), kind);
  }
  add_choice(app, "--kind", job.kind, kinds,
             "The kind of shield (default: the specification's, else admissible)");
  CLI::Option* split = app.add_flag_callback(
      "--split", [&job] { job.split = true; },
      "A shield for each part, each recovering on its own");
  app.add_flag_callback(
         "--no-split", [&job] { job.split = false; }, "One shield for the whole")
      ->excludes(split);
  std::vector<std::pair<std::string, Engine>> engines;
  for (const Engine engine : {Engine::automatic, Engine::explicit_states, Engine::symbolic}) {
    engines.emplace_back(engine_name(engine), engine);
  }
  add_choice(app, "--engine", job.engine, engines,
             "symbolic needs --kind permissive, or check (default: auto)");
}

void add_max_k_option(CLI::App& app, Job& job, const std::string& help) {
  app.add_option_function<int>(
         "--max-k", [&job](int bound) { job.max_k = static_cast<unsigned>(bound); }, help)
      ->check(CLI::Range(1, INT_MAX).description(""))
      ->type_name("N");
}

void add_port_options(CLI::App& app, PortOptions& ports) {
  app.add_option("--module", ports.module, "The module's name (default: shield)")
      ->type_name("NAME");
  app.add_option("--clock", ports.clock, "The clock's name (default: clk)")->type_name("NAME");
  app.add_option("--suffix", ports.suffix, "Ends each corrected output's name (default: _safe)");
  add_choice(app, "--reset", ports.reset,
             {{"sync", Reset::sync},
              {"async", Reset::async},
              {"sync-low", Reset::sync_low},
              {"async-low", Reset::async_low},
              {"none", Reset::none}},
             "The reset: rst, or rst_n when low (default: sync)");
  app.add_flag("--enable", ports.enable, "Add the port en; the state holds while it is low");
  app.add_flag_callback(
      "--no-status", [&ports] { ports.status = false; }, "Leave the status ports out");
  app.add_flag("--rule-flags", ports.rule_flags, "Add a port breaks_RULE for each rule");
  app.add_flag_callback(
      "--no-init", [&ports] { ports.init = false; }, "Give registers no power-on values");
}

void add_limit_options(CLI::App& app, Limits& limits) {
  app.add_option("-j,--jobs", limits.threads, "Threads (default: all)")
      ->check(CLI::Range(1U, kMostThreads).description(""))
      ->type_name("N");
  app.add_option_function<double>(
         "--timeout",
         [&limits](double seconds) {
           if (!(seconds > 0)) throw Error(Status::error, "--timeout takes a positive number");
           limits.seconds = seconds;
         },
         "Stop with status limit after this long")
      ->type_name("SECONDS");
  app.add_option_function<std::string>(
         "--max-memory",
         [&limits](const std::string& size) {
           limits.bytes = parse_bytes(size);
           if (limits.bytes) return;
           throw Error(Status::error,
                       "--max-memory takes a size such as 500M or 4G, not " + in_quotes(size));
         },
         "Stop with status limit past this much (default: most of the machine's)")
      ->type_name("SIZE");
}

void add_report_option(CLI::App& app, Arguments& arguments) {
  app.add_option("--report", arguments.report_path, "Write the JSON report; - is standard output")
      ->type_name("FILE");
}

void add_output_options(CLI::App& app, Arguments& arguments, const std::string& help) {
  repeatable(app.add_option("-o,--output", arguments.output_paths, help))->type_name("FILE");
  app.add_option("--format", arguments.format, "The format of -o -, or of a file with no extension")
      ->type_name("EXTENSION");
}

}  // namespace shieldsynth::cli
