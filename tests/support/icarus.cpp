#include "support/icarus.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <sstream>

namespace shieldsynth::test {
namespace {

int flag_count(const RuleAutomata& specification, const PortOptions& options) {
  if (!options.status) return 0;
  return specification.assumptions.empty() ? 2 : 3;
}

std::string testbench(const RuleAutomata& specification, const PortOptions& options,
                      const std::vector<Stimulus>& stimuli) {
  const std::vector<Signal>& signals = specification.alphabet->signals();
  const bool low = is_active_low(options.reset);
  std::string text =
      fmt::format("module testbench;\n  reg clock = 0, reset = {:d}, enable = 1;\n", low);
  std::vector<std::string> ports{"clock"};
  if (options.reset != Reset::none) ports.emplace_back("reset");
  if (options.enable) ports.emplace_back("enable");
  std::vector<std::string> results;
  for (std::size_t s = 0; s < signals.size(); ++s) {
    const unsigned top = signals[s].type.width() - 1;
    text += fmt::format("  reg [{}:0] {};\n", top, ports.emplace_back(fmt::format("given{}", s)));
    if (!signals[s].is_output()) continue;
    text += fmt::format("  wire [{}:0] {};\n", top, results.emplace_back(fmt::format("sent{}", s)));
  }
  for (int n = 0; n < flag_count(specification, options); ++n) {
    text += fmt::format("  wire {};\n", results.emplace_back(fmt::format("flag{}", n)));
  }
  text += fmt::format(
      "  {0} device({1}, {2});\n"
      "  task cycle; begin\n    #1 $display(\"@\", \" \", {3});\n    #1 clock = 1;\n"
      "    #1 clock = 0;\n  end endtask\n  initial begin\n    #1;\n",
      options.module, fmt::join(ports, ", "), fmt::join(results, ", "),
      fmt::join(results, ", \" \", "));
  for (const Stimulus& stimulus : stimuli) {
    text += fmt::format("    reset = {:d}; enable = {:d};", stimulus.reset != low, stimulus.enable);
    for (std::size_t s = 0; s < signals.size(); ++s) {
      text += fmt::format(" given{} = {};", s, stimulus.letter[s]);
    }
    text += " cycle;\n";
  }
  return text + "  end\nendmodule\n";
}

}  // namespace

std::vector<Stimulus> faulty_run(const ExplicitShield& shield, Dice& dice, int steps,
                                 int error_percent) {
  constexpr int kTries = 200;
  const Alphabet& alphabet = *shield.specification.alphabet;
  const auto any_letter = [&] {
    Letter letter;
    for (const Signal& signal : alphabet.signals()) {
      letter.push_back(dice.below(std::size_t{1} << signal.type.width()));
    }
    return letter;
  };
  std::vector<Stimulus> run;
  for (StateId believed = kInitialState; steps > 0; --steps) {
    Letter meant = any_letter();
    for (int n = 0; n < kTries && shield.minimal.step(alphabet, believed, meant) == kNoState; ++n) {
      meant = any_letter();
    }
    if (const StateId next = shield.minimal.step(alphabet, believed, meant); next != kNoState) {
      believed = next;
    }
    run.push_back({dice.percent(error_percent) ? any_letter() : meant});
  }
  return run;
}

IcarusRun run_in_icarus(const Scratch& scratch, const std::string& sources,
                        const RuleAutomata& specification, const PortOptions& options,
                        const std::vector<Stimulus>& stimuli) {
  scratch.write("testbench.v", testbench(specification, options, stimuli));
  const Outcome outcome =
      scratch.shell("iverilog -Wall -o testbench " + sources + " testbench.v && vvp -n testbench");
  if (outcome.code != 0 || !outcome.err.empty())
    throw std::runtime_error(outcome.out + outcome.err);

  IcarusRun run;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('@')) {
      run.messages += line + "\n";
      continue;
    }
    Answer& answer = run.answers.emplace_back(Answer{stimuli.at(run.answers.size()).letter});
    std::istringstream values(line.substr(1));
    for (std::size_t s = specification.alphabet->input_count(); s < answer.corrected.size(); ++s) {
      values >> answer.corrected[s];
    }
    const std::array flags{&answer.deviating, &answer.recovering, &answer.assumption_broken};
    for (int n = 0; n < flag_count(specification, options); ++n) values >> *flags[n];
    if (values.fail()) throw std::runtime_error("an output is undefined in Icarus: " + line);
  }
  if (run.answers.size() != stimuli.size()) throw std::runtime_error("Icarus stopped early");
  return run;
}

}  // namespace shieldsynth::test
