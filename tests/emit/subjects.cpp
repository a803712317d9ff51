#include "subjects.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>

#include "shieldsynth/circuit/evaluator.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_specs.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {

std::vector<std::string> Subject::flags() const {
  std::vector<std::string> names{"deviating", "recovering"};
  if (shield.circuit.assumption_broken) names.emplace_back("assumption_broken");
  return names;
}

std::string Subject::answers(bool allowed) const {
  Evaluator evaluator(shield.circuit);
  const std::size_t inputs = shield.specification.alphabet->input_count();
  std::string text;
  for (const Letter& letter : trace) {
    const Answer& answer = evaluator.step(letter);
    for (std::size_t i = inputs; i < letter.size(); ++i) {
      text += " " + std::to_string(answer.corrected[i]);
    }
    text += answer.deviating ? " 1" : " 0";
    text += answer.recovering ? " 1" : " 0";
    if (shield.circuit.assumption_broken) text += answer.assumption_broken ? " 1" : " 0";
    if (allowed) text += answer.allowed ? " 1" : " 0";
    text += '\n';
  }
  return text;
}

std::vector<Letter> random_trace(const ExplicitShield& shield, std::size_t steps,
                                 std::uint64_t seed) {
  Dice dice(seed);
  Evaluator evaluator(shield.circuit);
  std::vector<Letter> trace;
  bool recovering = false;
  while (trace.size() < steps) {
    const std::size_t quarter = 4 * trace.size() / steps;
    const bool may_err = dice.percent(quarter < 2 ? 20 : 50) && (quarter > 0 || !recovering);
    const Evaluator::State before = evaluator.state();
    Letter letter;
    for (int attempt = 0; attempt < 30; ++attempt) {
      letter.clear();
      for (const Signal& signal : shield.specification.alphabet->signals()) {
        letter.push_back(dice.below(std::size_t{1} << signal.type.width()));
      }
      evaluator.set_state(before);
      const Answer& answer = evaluator.step(letter);
      recovering = answer.recovering;
      if (quarter == 3 || (!answer.assumption_broken && (may_err || !answer.misstep))) break;
    }
    trace.push_back(letter);
  }
  return trace;
}

void write_subjects(const Scratch& scratch, const std::vector<Subject>& subjects,
                    const std::string& extension) {
  for (const Subject& subject : subjects) {
    scratch.write(subject.name + "." + extension,
                  format_named(extension).emit(whole_shield(subject.shield),
                                               {.module = subject.name}, Context()));
    std::string lines;
    for (const Letter& letter : subject.trace) lines += fmt::format("{}\n", fmt::join(letter, " "));
    scratch.write(subject.name + ".trace", lines);
  }
}

std::string c_driver(const std::vector<Subject>& subjects) {
  std::string text = R"(#include <stdio.h>
static long number(FILE *file, long half) {
  long code = 0;
  return fscanf(file, "%ld", &code) == 1 ? (code ^ half) - half : 0;
}
)";
  std::string calls;
  for (const Subject& subject : subjects) {
    std::string reads;
    std::string prints;
    for (const Signal& signal : subject.signals()) {
      const unsigned codes = 1U << signal.type.width();
      reads += fmt::format("    in.{} = number(trace, {});\n", signal.name,
                           signal.type.is_signed() ? codes / 2 : 0);
      if (!signal.is_output()) continue;
      // A negative value is printed as its code, but only if it really is negative.
      prints += fmt::format(
          "    fprintf(answers, \" %ld\", (long)out.{0}_safe + ((long)out.{0}_safe < 0) * {1}L);\n",
          signal.name, codes);
    }
    for (const std::string& flag : subject.flags()) {
      prints += fmt::format("    fprintf(answers, \" %d\", out.{});\n", flag);
    }
    text += fmt::format(R"(#include "{0}.h"
static void run_{0}(void) {{
  FILE *trace = fopen("{0}.trace", "r"), *answers = fopen("{0}.answers", "w");
  {0}_state state;
  {0}_init(&state);
  for (int step = 0; step < {1}; ++step) {{
    {0}_in in;
    {0}_out out;
{2}    const bool allowed = {0}_allows(&state, &in);
    {0}_step(&state, &in, &out);
{3}    fprintf(answers, " %d\n", allowed);
  }}
  fclose(trace);
  fclose(answers);
}}
)",
                        subject.name, subject.trace.size(), reads, prints);
    calls += fmt::format("  run_{}();\n", subject.name);
  }
  return text + "int main(void) {\n" + calls + "}\n";
}

std::string verilog_driver(const std::vector<Subject>& subjects, bool from_aiger) {
  std::string text;
  for (const Subject& subject : subjects) {
    std::string declarations;
    std::vector<std::string> ports;
    if (!from_aiger || !subject.shield.netlist.latches.empty()) ports.emplace_back(".clk(clk)");
    if (!from_aiger) ports.emplace_back(".rst(1'b0)");
    std::string reads;
    std::string prints;
    const auto connect = [&](const char* kind, const std::string& name, unsigned width) {
      declarations += fmt::format("  {} [{}:0] p_{};\n", kind, width - 1, name);
      if (!from_aiger || width == 1) {
        ports.push_back(fmt::format(".{0}(p_{0})", name));
        return;
      }
      for (unsigned bit = 0; bit < width; ++bit) {
        ports.push_back(fmt::format(".\\{0}[{1}] (p_{0}[{1}])", name, bit));
      }
    };
    const auto watch = [&](const std::string& name, unsigned width) {
      connect("wire", name, width);
      prints += fmt::format("      $fwrite(answers, \" %0d\", p_{});\n", name);
    };
    for (const Signal& signal : subject.signals()) {
      connect("reg", signal.name, signal.type.width());
      reads += fmt::format("      got = $fscanf(trace, \"%d\", p_{});\n", signal.name);
      if (signal.is_output()) watch(signal.name + "_safe", signal.type.width());
    }
    for (const std::string& flag : subject.flags()) watch(flag, 1);
    text += fmt::format(R"(module run_{0};
  reg clk = 0;
  integer trace, answers, got;
{2}  {0} shield({3});
  initial begin
    trace = $fopen("{0}.trace", "r");
    answers = $fopen("{0}.answers", "w");
    repeat ({1}) begin
{4}      #1;
{5}      $fwrite(answers, "\n");
      clk = 1;
      #1 clk = 0;
    end
    $fclose(answers);
  end
endmodule
)",
                        subject.name, subject.trace.size(), declarations, fmt::join(ports, ", "),
                        reads, prints);
  }
  return text;
}

void check_answers(const Scratch& scratch, const std::vector<Subject>& subjects, bool allowed) {
  for (const Subject& subject : subjects) {
    const std::string expected = subject.answers(allowed);
    const std::string found = scratch.read(subject.name + ".answers");
    const auto differs = std::ranges::mismatch(expected, found).in1;
    INFO(subject.name << ", from step " << 1 + std::count(expected.begin(), differs, '\n'));
    const std::size_t line = expected.rfind('\n', differs - expected.begin() - 1) + 1;
    CHECK(found.substr(std::min(line, found.size()), 60) == expected.substr(line, 60));
    CHECK(found.size() == expected.size());
    CHECK((differs == expected.end()));
    std::filesystem::remove(scratch.path(subject.name + ".answers"));
  }
}

std::string succeed(const Scratch& scratch, const std::string& command) {
  const Outcome outcome = scratch.shell(command);
  INFO(command << '\n' << outcome.out << outcome.err);
  REQUIRE(outcome.code == 0);
  return outcome.out;
}

std::string python_with(const std::string& module, const std::vector<std::string>& candidates) {
  for (const std::string& python : candidates) {
    if (Scratch().shell(shell_quoted(python) + " -c 'import " + module + "'").code == 0) {
      return python;
    }
  }
  skip("no Python has " + module);
  return "";
}

std::string browser_python() {
  if (!need_tool("chromium") || !need_tool("chromedriver")) return "";
  return python_with("selenium", {"/usr/bin/python3", "python3"});
}

std::string gymnasium_python() {
  const char* chosen = std::getenv("SHIELDSYNTH_GYM_PYTHON");
  return chosen != nullptr ? chosen : python_with("gymnasium", {"python3"});
}

std::string driver_command(const std::string& python, const std::string& script) {
  return fmt::format("SHIELDSYNTH={} {} -B {}", shell_quoted(program()), shell_quoted(python),
                     shell_quoted(source_path("tests/emit/drivers/" + script)));
}

}  // namespace shieldsynth::test
