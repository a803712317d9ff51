#include "support/benches.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "shieldsynth/emit/formats.hpp"
#include "support/catch.hpp"
#include "support/gates.hpp"
#include "support/paths.hpp"
#include "support/random_module.hpp"

namespace shieldsynth::test {
namespace {

bool is_a_port(const Flag& flag, const PortOptions& options) {
  if (flag.role == Flag::Role::rule) return options.rule_flags;
  return flag.role == Flag::Role::latch || options.status;
}

/// A testbench has two vectors, `given` and `sent`, in which the first port is the lowest.
struct Pins {
  std::vector<unsigned> given;
  std::vector<unsigned> sent;

  explicit Pins(const Bench& bench) {
    if (bench.options.reset != Reset::none) given.push_back(1);
    if (bench.options.enable) given.push_back(1);
    for (const Signal& signal : bench.shield.specification.signals) {
      given.push_back(signal.type.width());
      if (signal.is_output()) sent.push_back(signal.type.width());
    }
    for (const Flag& flag : bench.shield.circuit.flags) {
      if (is_a_port(flag, bench.options)) sent.push_back(1);
    }
  }
};

/// Adds a port for each width, and gives their sum. The formats take `vector`, high and low bit.
unsigned connect(std::vector<std::string>& ports, const std::vector<unsigned>& widths,
                 const char* vector, const char* of_bit, const char* of_range) {
  unsigned low = 0;
  for (const unsigned width : widths) {
    ports.push_back(
        fmt::format(fmt::runtime(width == 1 ? of_bit : of_range), vector, low + width - 1, low));
    low += width;
  }
  return low;
}

/// `MODULE.given` has a line of bits for each cycle.
void write_stimuli(const Scratch& scratch, const Bench& bench) {
  const std::vector<Signal>& signals = bench.shield.specification.signals;
  std::string text;
  for (const Stimulus& stimulus : bench.stimuli) {
    for (std::size_t i = signals.size(); i-- > 0;) {
      for (unsigned bit = signals[i].type.width(); bit-- > 0;) {
        text += stimulus.letter[i].bit(bit) ? '1' : '0';
      }
    }
    if (bench.options.enable) text += stimulus.enable ? '1' : '0';
    if (bench.options.reset != Reset::none) {
      text += stimulus.reset != is_active_low(bench.options.reset) ? '1' : '0';
    }
    text += '\n';
  }
  scratch.write(bench.options.module + ".given", text);
}

Waves read_waves(const Scratch& scratch, const Bench& bench) {
  const Pins pins(bench);
  Waves waves;
  std::istringstream lines(scratch.read(bench.options.module + ".sent"));
  for (std::string line; std::getline(lines, line);) {
    Values& ports = waves.emplace_back();
    if (line.find_first_not_of("01") != std::string::npos) continue;
    for (const unsigned width : pins.sent) {
      ports.push_back(Bits::parse(line.substr(line.size() - width), 2).value());
      line.resize(line.size() - width);
    }
  }
  if (waves.size() != bench.stimuli.size()) throw std::runtime_error("a bench stopped early");
  return waves;
}

BenchRun run_benches(const Scratch& scratch, const std::string& command,
                     const std::vector<Bench>& benches) {
  for (const Bench& bench : benches) write_stimuli(scratch, bench);
  const Outcome outcome = scratch.shell(command);
  if (outcome.code != 0 || !outcome.err.empty()) {
    throw std::runtime_error(outcome.out + outcome.err);
  }
  BenchRun run{.messages = outcome.out};
  for (const Bench& bench : benches) run.waves.push_back(read_waves(scratch, bench));
  return run;
}

/// Yosys names a port for each bit, and has a clock only where there are latches.
std::string around_aiger(const Bench& bench, bool has_latches) {
  const Specification& specification = bench.shield.specification;
  const PortNames names = port_names(specification, bench.options);
  std::vector<std::string> ports{"input clock"};
  std::vector<std::string> links;
  if (has_latches) links.emplace_back(".clk(clock)");
  const auto add = [&](const char* direction, const std::string& name, unsigned width) {
    for (unsigned bit = 0; bit < width; ++bit) {
      links.push_back(fmt::format(".\\{}{} (p{}[{}])", name,
                                  width == 1 ? "" : fmt::format("[{}]", bit), ports.size(), bit));
    }
    ports.push_back(fmt::format("{} [{}:0] p{}", direction, width - 1, ports.size()));
  };
  const std::vector<Signal>& signals = specification.signals;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    add("input", names.signals[i], signals[i].type.width());
  }
  for (std::size_t i = specification.input_count(); i < signals.size(); ++i) {
    add("output", names.corrected[i], signals[i].type.width());
  }
  for (const Flag& flag : bench.shield.circuit.flags) {
    if (is_a_port(flag, bench.options)) add("output", names.flag(flag.role, flag.name), 1);
  }
  return fmt::format("module {0}({1});\n  {0}_gates gates({2});\nendmodule\n", bench.options.module,
                     fmt::join(ports, ", "), fmt::join(links, ",\n"));
}

BenchRun run_as_aiger(const Scratch& scratch, const std::vector<Bench>& benches,
                      const std::string& extension) {
  std::string script;
  std::string wrappers;
  for (const Bench& bench : benches) {
    const std::string file = bench.options.module + "." + extension;
    script += fmt::format("read_aiger -clk_name clk -module_name {}_gates {}\n",
                          bench.options.module, file);
    std::string word;
    std::istringstream(scratch.read(file)) >> word >> word >> word >> word;
    wrappers += around_aiger(bench, word != "0");
  }
  scratch.write("wrappers.v", wrappers);
  scratch.write("convert.ys", script + "write_verilog -noattr gates.v\n");
  const Outcome converted = scratch.shell("yosys -q convert.ys");
  if (converted.code != 0) throw std::runtime_error(converted.out + converted.err);
  return run_in_icarus(scratch, "gates.v wrappers.v", benches);
}

Waves expected_waves(const Bench& bench) {
  const ShieldCircuit& circuit = bench.shield.circuit;
  const PortOptions& options = bench.options;
  CircuitRunner runner(circuit);
  ir::Interpreter& interpreter = runner.interpreter();
  Waves waves;
  for (const Stimulus& stimulus : bench.stimuli) {
    const bool in_reset = stimulus.reset && options.reset != Reset::none;
    if (in_reset && is_asynchronous(options.reset)) interpreter.reset();
    const ir::Interpreter::State before = interpreter.state();
    const Values& sent = runner.step(stimulus.letter);
    Values& ports = waves.emplace_back();
    for (std::size_t i = circuit.input_count; i < sent.size(); ++i) {
      const Signal& signal = bench.shield.specification.signals[i];
      ports.push_back(in_reset && signal.safe ? signal.type.bits_of(signal.safe.value()) : sent[i]);
    }
    for (const Flag& flag : circuit.flags) {
      if (is_a_port(flag, options)) ports.push_back(interpreter.value(flag.value));
    }
    if (options.enable && !stimulus.enable) interpreter.set_state(before);
    if (in_reset) interpreter.reset();
  }
  return waves;
}

}  // namespace

std::vector<Values> random_trace(const Shield& shield, std::size_t steps, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  CircuitRunner runner(shield.circuit);
  std::vector<Values> trace;
  bool recovering = false;
  while (trace.size() < steps) {
    const std::size_t quarter = 4 * trace.size() / steps;
    const bool may_err = random() % 100 < (quarter < 2 ? 20U : 50U) && (quarter > 0 || !recovering);
    const ir::Interpreter::State before = runner.interpreter().state();
    Values letter;
    for (int attempt = 0; attempt < 30; ++attempt) {
      letter.clear();
      for (const Signal& signal : shield.specification.signals) {
        letter.push_back(random_bits(random, signal.type.width()));
      }
      runner.interpreter().set_state(before);
      runner.step(letter);
      recovering = shows_status(runner, shield.circuit, kRecovering);
      if (quarter == 3 || (!shows_status(runner, shield.circuit, kAssumptionBroken) &&
                           (may_err || !runner.misstep()))) {
        break;
      }
    }
    trace.push_back(letter);
  }
  return trace;
}

Bench random_bench(Shield shield, const PortOptions& options, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Bench bench{std::move(shield), options};
  std::vector<Stimulus>& run = bench.stimuli;
  for (int part = 0; part < 5; ++part) {
    const std::vector<Values> trace = random_trace(bench.shield, 32, random());
    if (part > 0 || !options.init) run.push_back({trace.back(), true, part % 2 == 0});
    for (const Values& letter : trace) {
      if (options.enable && random() % 5 == 0) run.push_back({trace[random() % 32], false, false});
      run.push_back({letter});
    }
  }
  return bench;
}

BenchRun run_in_icarus(const Scratch& scratch, const std::string& sources,
                       const std::vector<Bench>& benches) {
  std::string text;
  for (const Bench& bench : benches) {
    const Pins pins(bench);
    std::vector<std::string> ports;
    const unsigned given = connect(ports, pins.given, "given", "{}[{}]", "{}[{}:{}]");
    const unsigned sent = connect(ports, pins.sent, "sent", "{}[{}]", "{}[{}:{}]");
    text += fmt::format(fmt::runtime(read_file(source_path("tests/support/bench.v.in"))),
                        fmt::arg("module", bench.options.module), fmt::arg("given", given),
                        fmt::arg("sent", sent), fmt::arg("cycles", bench.stimuli.size()),
                        fmt::arg("ports", fmt::join(ports, ", ")));
  }
  scratch.write("benches.v", text);
  return run_benches(
      scratch, "iverilog -Wall -o benches " + sources + " benches.v && vvp -n benches", benches);
}

BenchRun run_in_ghdl(const Scratch& scratch, const std::string& sources,
                     const std::vector<Bench>& benches) {
  std::string text;
  std::string all;
  for (const Bench& bench : benches) {
    const Pins pins(bench);
    std::vector<std::string> ports;
    const unsigned given = connect(ports, pins.given, "given", "{}({})", "{}({} downto {})");
    const unsigned sent = connect(ports, pins.sent, "sent", "{}({})", "{}({} downto {})");
    text += fmt::format(fmt::runtime(read_file(source_path("tests/support/bench.vhd.in"))),
                        fmt::arg("module", bench.options.module), fmt::arg("given", given),
                        fmt::arg("sent", sent), fmt::arg("ports", fmt::join(ports, ", ")));
    all += fmt::format("  {0}_run : entity work.{0}_bench;\n", bench.options.module);
  }
  scratch.write(
      "benches.vhd",
      text + "entity benches is end;\narchitecture run of benches is begin\n" + all + "end;\n");
  return run_benches(scratch, "ghdl -c --std=08 " + sources + " benches.vhd -r benches", benches);
}

std::string write_benches(const Scratch& scratch, const std::vector<Bench>& benches,
                          const std::string& extension) {
  std::string files;
  for (const Bench& bench : benches) {
    const std::string file = bench.options.module + "." + extension;
    scratch.write(file, format_named(extension).emit(bench.shield, bench.options, Context()));
    files += " " + file;
  }
  return files;
}

void check_benches(const std::vector<Bench>& benches, const std::string& extension) {
  const Scratch scratch;
  const std::string files = write_benches(scratch, benches, extension);
  const BenchRun run = extension == "v"     ? run_in_icarus(scratch, "-g2001" + files, benches)
                       : extension == "vhd" ? run_in_ghdl(scratch, files, benches)
                                            : run_as_aiger(scratch, benches, extension);
  CHECK_EMPTY(run.messages);
  for (std::size_t i = 0; i < benches.size(); ++i) {
    const Waves expected = expected_waves(benches[i]);
    // Without power-on values, nothing is known until the first reset has been clocked.
    std::size_t cycle = benches[i].options.init ? 0 : 1;
    while (cycle < expected.size() && run.waves[i][cycle] == expected[cycle]) ++cycle;
    INFO("the first wrong cycle of " << benches[i].options.module << "." << extension);
    CHECK(cycle == expected.size());
  }
}

}  // namespace shieldsynth::test
