// C and Python on random modules with every operator, width and kind of port.
#include <fmt/format.h>

#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "shieldsynth/emit/formats.hpp"
#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_module.hpp"

namespace shieldsynth::test {
namespace {

/// Every code of it names a value.
SignalType full_type(unsigned width, std::mt19937_64& random) {
  if (width == 1 && random() % 2 == 0) return {};
  if (width > 64 || random() % 2 == 0) return SignalType::bits(width);
  const Integer half = Integer{1} << (width - 1);
  return random() % 2 == 0 ? SignalType::integer(-half, half - 1)
                           : SignalType::integer(0, 2 * half - 1);
}

/// Each of its last words is an output.
Shield shield_of_random_words(std::mt19937_64& random) {
  Shield shield;
  ShieldCircuit& circuit = shield.circuit;
  ir::Builder builder;
  const auto add_signal = [&](unsigned width, Direction direction) {
    const std::string name = fmt::format("x{}", shield.specification.signals.size());
    shield.specification.signals.push_back({name, direction, full_type(width, random)});
    return builder.input(name, width);
  };
  for (const unsigned width : {1U, 1U, 5U, 16U, 32U, 40U, 64U, 65U, 128U, 200U}) {
    circuit.corrected.push_back(add_signal(width, Direction::input));
  }
  circuit.input_count = circuit.corrected.size();
  const std::vector<ir::Id> words = add_random_words(random, builder, 60);
  for (std::size_t i = words.size() - 40; i < words.size(); ++i) {
    add_signal(builder.width(words[i]), Direction::output);
    circuit.corrected.push_back(words[i]);
  }
  const auto some_bit = [&] { return builder.bit(words[random() % words.size()], 0); };
  circuit.allowed = some_bit();
  circuit.flags = {{"tripped", Flag::Role::latch, some_bit()},
                   {"deviating", Flag::Role::status, some_bit()},
                   {"breaks_r", Flag::Role::rule, some_bit()}};
  circuit.module = std::move(builder).finish();
  return shield;
}

/// The numbers of a C field.
std::vector<std::string> field_numbers(const SignalType& type, const Bits& code) {
  if (type.width() <= 64) return {fmt::format("{}", code.integer(type.width(), type.is_signed()))};
  std::vector<std::string> numbers;
  for (unsigned word = 0; 64 * word < type.width(); ++word)
    numbers.push_back(std::to_string(code.word(word)));
  return numbers;
}

/// A C function that does as `run_words.py`, on a file of the fields' numbers.
std::string c_words_driver(const Shield& shield, const std::string& name, std::size_t steps) {
  std::string reads;
  std::string prints;
  for (const Signal& signal : shield.specification.signals) {
    for (unsigned word = 0; 64 * word < signal.type.width(); ++word) {
      const std::string index = signal.type.width() > 64 ? fmt::format("[{}]", word) : "";
      reads += fmt::format("in.{}{} = number(file);\n", signal.name, index);
      if (!signal.is_output()) continue;
      prints += fmt::format(R"(printf(" %ll{}", (long long)out.{}_safe{});)",
                            signal.type.is_signed() ? 'd' : 'u', signal.name, index);
    }
  }
  return fmt::format(R"(#include "{0}.h"
static void run_{0}(void) {{
  FILE *file = fopen("{0}.fields", "r");
  {0}_state state; {0}_in in; {0}_out out;
  assert(sizeof state == {0}_STATE_BYTES);
  {0}_init(&state);
  for (int step = 0; step < {1}; ++step) {{
    {2}printf(" %d", {0}_allows(&state, &in));
    {0}_step(&state, &in, &out);
    {3}printf(" %d %d %d\n", out.tripped, out.deviating, out.breaks_r);
  }}
}}
)",
                     name, steps, reads, prints);
}

void check_lines(const std::string& found, const std::string& expected) {
  std::istringstream found_lines(found);
  std::istringstream expected_lines(expected);
  std::string line;
  for (std::string right; std::getline(expected_lines, right);) {
    std::getline(found_lines, line);
    if (line != right) REQUIRE(line == right);
  }
  CHECK(found.size() == expected.size());
}

}  // namespace

TEST_CASE("C and Python agree with the interpreter on random words", "[agreement][c][python]") {
  constexpr std::size_t kSteps = 40;
  const Scratch scratch;
  std::string program = R"(#include <assert.h>
#include <stdio.h>
static unsigned long long number(FILE *file) {
  unsigned long long value = 0;
  return fscanf(file, "%llu", &value) == 1 ? value : 0;
}
)";
  std::string calls;
  std::string names;
  std::string expected;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    std::mt19937_64 random(seed);
    const Shield shield = shield_of_random_words(random);
    const std::string name = fmt::format("W{}", seed);
    for (const std::string format : {"h", "py"}) {
      scratch.write(fmt::format("{}.{}", name, format),
                    format_named(format).emit(shield, {.module = name}, Context()));
    }
    CircuitRunner runner(shield.circuit);
    const std::vector<Signal>& signals = shield.specification.signals;
    std::string trace;
    std::string fields;
    for (std::size_t step = 0; step < kSteps; ++step, trace += '\n', expected += '\n') {
      Values letter;
      for (const Signal& signal : signals) {
        const Bits& code = letter.emplace_back(random_bits(random, signal.type.width()));
        const std::vector<std::string> numbers = field_numbers(signal.type, code);
        for (const std::string& number : numbers) fields += number + " ";
        trace += (numbers.size() == 1 ? numbers[0] : code.decimal()) + " ";
      }
      const Values& sent = runner.step(letter);
      expected += runner.allowed() ? " 1" : " 0";
      for (std::size_t i = shield.circuit.input_count; i < signals.size(); ++i) {
        for (const std::string& number : field_numbers(signals[i].type, sent[i]))
          expected += " " + number;
      }
      for (const Flag& flag : shield.circuit.flags)
        expected += runner.interpreter().holds(flag.value) ? " 1" : " 0";
    }
    scratch.write(name + ".trace", trace);
    scratch.write(name + ".fields", fields);
    program += c_words_driver(shield, name, kSteps);
    calls += fmt::format("run_{}();", name);
    names += " " + name;
  }
  scratch.write("main.c", program + "int main(void) {" + calls + "}\n");
  check_lines(succeed(scratch,
                      "gcc -std=c99 -pedantic -Werror=unused -Werror=shift-count-overflow "
                      "-fsanitize=undefined -fno-sanitize-recover main.c && ./a.out"),
              expected);
  check_lines(succeed(scratch, driver_command("python3", "run_words.py") + names), expected);
  succeed(scratch,
          "flake8 -j1 --isolated --max-line-length 100 W[0-3].py && mypy --strict W[01].py");
}

}  // namespace shieldsynth::test
