#include "arguments.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>

#include "options.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/base/version.hpp"
#include "shieldsynth/emit/formats.hpp"

namespace shieldsynth::cli {
namespace {

constexpr const char* kExamples = R"(Examples:
  shieldsynth rules.txt -o shield.v                 an admissible shield, as Verilog
  shieldsynth map.txt rules.txt --report -          the figures as JSON, and no file
  shieldsynth a.dfa b.dfa --kind k-stabilizing --max-k 2 -o shield.v)";

constexpr const char* kVerifyExamples = R"(Examples:
  shieldsynth verify rules.txt --shield shield.v             correct and transparent?
  shieldsynth verify rules.txt --shield s.aig --max-k 2      and recovers within 2 steps?
  shieldsynth verify rules.txt --shield s.v -o why.vcd       if not, the trace as a waveform)";

constexpr const char* kCheckExamples = R"(Examples:
  shieldsynth check map.txt rules.txt               realizable? any rule without effect?
  shieldsynth check rules.txt --max-k 3             and does the shield recover within 3 steps?)";

constexpr const char* kSimulateExamples = R"(Examples:
  shieldsynth simulate rules.txt --trace log.csv    a table on a terminal, else CSV
  shieldsynth simulate rules.txt --trace log.csv -o run.vcd -o run.html
  shieldsynth simulate rules.txt --random 100000 --kind permissive --counts-only)";

constexpr const char* kBatchExamples = R"(Examples:
  shieldsynth batch jobs.json --out-dir out         runs what has changed since the last time
  shieldsynth batch jobs.json --out-dir out --baseline baseline.json --junit junit.xml
  shieldsynth batch jobs.json --out-dir out --shard 0/8      and so on to 7/8, then --collect)";

constexpr const char* kExitCodes =
    "Exit codes: 0 done, 1 a definite no, 2 bad usage or input, 3 out of time or memory, 4 a bug.";

void add_synthesis(CLI::App& app, Arguments& arguments) {
  std::string help = "Write a file, by its extension; repeatable";
  for (const Format& format : formats()) {
    help += fmt::format("\n.{:<5} {}", format.extension, format.description);
  }
  add_output_options(app, arguments, help);
  add_kind_option(app, arguments.job);
  add_max_k_option(app, arguments.job, "Fail with status no-bound unless k is at most N");
  app.add_flag("--verify", arguments.job.verify,
               "Prove the circuit with the independent checker before anything is written");
  add_report_option(app, arguments);
  add_specification_options(app, arguments.job);
  add_port_options(app, arguments.job.ports);
  add_limit_options(app, arguments.limits);
}

void add_verify(CLI::App& app, Arguments& arguments) {
  app.add_option("--shield", arguments.shield_path, "Verilog, which needs Yosys, or AIGER")
      ->required()
      ->type_name("FILE");
  add_max_k_option(app, arguments.job,
                   "Also prove that a design that errs once is followed again within N steps");
  add_output_options(app, arguments, "Write a refutation's trace as .csv or .vcd; repeatable");
  add_kind_option(app, arguments.job);
  app.get_option("--kind")->description("If permissive, a latch must follow each deviation");
  add_report_option(app, arguments);
  add_specification_options(app, arguments.job);
  add_port_options(app, arguments.job.ports);
  add_limit_options(app, arguments.limits);
}

void add_check(CLI::App& app, Arguments& arguments) {
  add_kind_option(app, arguments.job);
  add_max_k_option(app, arguments.job, "Fail with status no-bound unless k is at most N");
  add_report_option(app, arguments);
  add_specification_options(app, arguments.job);
  add_port_options(app, arguments.job.ports);  // So that a script can give all commands one list.
  add_limit_options(app, arguments.limits);
}

/// CLI11 itself would read -1 as a huge number, and 010 as 8.
CLI::Option* add_count(CLI::App& app, const std::string& name, std::uint64_t& count,
                       const std::string& help) {
  return app.add_option_function<std::string>(
      name,
      [name, &count](const std::string& text) {
        const char* last = text.data() + text.size();
        const auto [end, error] = std::from_chars(text.data(), last, count);
        if (error == std::errc() && end == last) return;
        throw Error(Status::error, name + " takes a whole number from 0, not " + in_quotes(text));
      },
      help);
}

void add_simulate(CLI::App& app, Arguments& arguments) {
  Stimulus& stimulus = arguments.stimulus;
  CLI::Option* trace = app.add_option("--trace", stimulus.trace,
                                      "The inputs and the design's outputs, as CSV or VCD")
                           ->type_name("FILE");
  app.add_option("--scope", stimulus.scope, "Where a VCD has the signals, such as tb.dut")
      ->type_name("PATH")
      ->needs(trace);
  CLI::Option* random = add_count(app, "--random", stimulus.steps, "Run a random design instead")
                            ->type_name("STEPS")
                            ->excludes(trace);
  app.add_option("--error-rate", stimulus.error_rate, "How often it errs (default: 0.05)")
      ->type_name("P")
      ->needs(random);
  add_count(app, "--seed", stimulus.seed, "Picks the run (default: 1)")
      ->type_name("S")
      ->needs(random);
  add_output_options(app, arguments, "Write the steps as .csv, .vcd, .html or .txt; repeatable");
  app.add_flag("--counts-only", arguments.counts_only, "Print no steps");
  add_check(app, arguments);
  app.callback([&stimulus, random] {
    if (stimulus.trace.empty() && random->count() == 0) {
      throw Error(Status::error, "simulate needs --trace FILE or --random STEPS");
    }
    if (stimulus.error_rate >= 0 && stimulus.error_rate <= 1) return;
    throw Error(Status::error, "--error-rate takes a probability from 0 to 1");
  });
}

void add_batch(CLI::App& app, Arguments& arguments) {
  BatchOptions& batch = arguments.batch;
  app.add_option("MANIFEST", batch.manifest, "The jobs, as JSON")->required()->type_name("");
  app.add_option("--out-dir", batch.out_dir, "Gets a folder for each job, and the summaries")
      ->required()
      ->type_name("DIR");
  app.add_option("--junit", batch.junit, "Write the results as JUnit XML")->type_name("FILE");
  app.add_option("--baseline", batch.baseline, "Fail on a regression from these stored results")
      ->type_name("FILE");
  app.add_flag("--update-baseline", batch.update_baseline, "Write the baseline instead");
  app.add_option_function<std::string>(
         "--shard", [&batch](const std::string& text) { batch.shard = parse_shard(text); },
         "Run only every Nth job, starting at job I, from 0")
      ->type_name("I/N");
  app.add_flag("--collect", batch.collect, "Run nothing, and join what the shards wrote");
  app.add_flag("--force", batch.force, "Run unchanged jobs too");
  add_report_option(app, arguments);
  add_limit_options(app, batch.limits);
  app.get_option("--jobs")->description("Jobs at a time (default: one a processor)");
  app.get_option("--timeout")->description("For each job that sets none of its own");
  app.get_option("--max-memory")->description("For each job that sets none of its own");
}

struct CommandLine {
  std::string_view word;  ///< The first argument, which picks the command.
  Command command;
  const char* purpose;
  void (*add_options)(CLI::App&, Arguments&);
  const char* examples;
};

constexpr CommandLine kSynthesis = {
    "", Command::synthesize,
    "Builds a shield: a circuit that passes a design's outputs while they keep the safety "
    "rules,\nand corrects them in the same cycle when they do not.",
    add_synthesis, kExamples};

constexpr auto kCommands = std::to_array<CommandLine>({
    {"check", Command::check,
     "Tells whether the rules can be kept, why not, and which have no effect.", add_check,
     kCheckExamples},
    {"simulate", Command::simulate,
     "Replays a trace through the shield, with the reason for each change.", add_simulate,
     kSimulateExamples},
    {"verify", Command::verify, "Proves a shield's file against the rules, or shows how it fails.",
     add_verify, kVerifyExamples},
    {"batch", Command::batch, "Runs the jobs of a manifest, each in a process of its own.",
     add_batch, kBatchExamples},
});

std::string footer_of(const CommandLine& line) {
  std::string text;
  if (line.word.empty()) {
    text = "Commands, each with its own --help:\n";
    for (const CommandLine& other : kCommands) {
      text += fmt::format("  {:<10}{}\n", other.word, other.purpose);
    }
    text += '\n';
  }
  return fmt::format("\n{}{}\n\n{}\n", text, line.examples, kExitCodes);
}

void refuse_mistyped_command(const std::string& first) {
  std::error_code ignored;
  if (first.find_first_of("./") != std::string::npos || std::filesystem::exists(first, ignored))
    return;
  std::vector<std::string_view> words;
  words.reserve(kCommands.size());
  for (const CommandLine& line : kCommands) words.push_back(line.word);
  if (const std::string hint = did_you_mean(first, words); !hint.empty()) {
    throw Error(Status::error, fmt::format("{} is no file, and no command in first place{}",
                                           in_quotes(first), hint));
  }
}

/// A report is owed even for a line that does not parse.
std::string report_path_in(std::span<const char* const> words) {
  constexpr std::string_view kJoined = "--report=";
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string_view word = words[i];
    if (word.starts_with(kJoined)) return std::string(word.substr(kJoined.size()));
    if (word == "--report" && i + 1 < words.size() &&
        !std::string_view(words[i + 1]).starts_with("--")) {
      return words[i + 1];
    }
  }
  return "";
}

}  // namespace

void parse_arguments(int argc, const char* const* argv, Arguments& arguments) {
  arguments.report_path = report_path_in({argv, static_cast<std::size_t>(argc)});
  const auto* named = std::ranges::find(kCommands, argc > 1 ? argv[1] : "", &CommandLine::word);
  const CommandLine& line = named == kCommands.end() ? kSynthesis : *named;
  const std::string name(trimmed(fmt::format("shieldsynth {}", line.word)));
  const int skipped = line.word.empty() ? 0 : 1;
  arguments.command = line.command;

  CLI::App app(line.purpose, name);
  app.set_version_flag("--version", fmt::format("shieldsynth {}", version()), "Print the version");
  line.add_options(app, arguments);
  try {
    app.parse(argc - skipped, argv + skipped);
  } catch (const CLI::CallForHelp&) {
    // Not as CLI11's footer, which its later versions would wrap anew.
    arguments.command = Command::print;
    arguments.text = std::string(trimmed(app.help())) + "\n" + footer_of(line);
    return;
  } catch (const CLI::CallForVersion& request) {
    arguments.command = Command::print;
    arguments.text = fmt::format("{}\n", request.what());
    return;
  } catch (const CLI::ParseError& error) {
    throw Error(Status::error, fmt::format("{}; see {} --help", error.what(), name));
  }
  if (line.command == Command::batch) return;  // Its limits are those of each job.
  if (arguments.job.specs.empty()) {
    throw Error(Status::error, fmt::format("no specification was given; see {} --help", name));
  }
  if (line.word.empty()) refuse_mistyped_command(arguments.job.specs[0]);
  if (!arguments.limits.bytes) arguments.limits.bytes = default_memory_limit();
}

}  // namespace shieldsynth::cli
