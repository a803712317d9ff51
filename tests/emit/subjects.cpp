#include "subjects.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>

#include "shieldsynth/emit/formats.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {

std::vector<std::string> Subject::flags() const {
  std::vector<std::string> names;
  names.reserve(shield.circuit.flags.size());
  for (const Flag& flag : shield.circuit.flags) names.push_back(flag.name);
  return names;
}

std::string Subject::answers(bool allowed) const {
  CircuitRunner runner(shield.circuit);
  std::string text;
  for (const Values& letter : trace) {
    const Values& sent = runner.step(letter);
    for (std::size_t i = shield.circuit.input_count; i < sent.size(); ++i) {
      text += " " + sent[i].decimal();
    }
    for (const Flag& flag : shield.circuit.flags) {
      text += runner.interpreter().holds(flag.value) ? " 1" : " 0";
    }
    if (allowed) text += runner.allowed() ? " 1" : " 0";
    text += '\n';
  }
  return text;
}

void write_subjects(const Scratch& scratch, const std::vector<Subject>& subjects,
                    const std::string& extension) {
  for (const Subject& subject : subjects) {
    scratch.write(
        subject.name + "." + extension,
        format_named(extension).emit(subject.shield, {.module = subject.name}, Context()));
    std::string lines;
    for (const Values& letter : subject.trace) {
      for (const Bits& code : letter)
        lines += code.decimal() + (&code == &letter.back() ? "\n" : " ");
    }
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
