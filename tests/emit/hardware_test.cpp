// Verilog, VHDL and AIGER in their real tools, against the interpreter.
#include <fmt/format.h>

#include <random>
#include <string>
#include <utility>
#include <vector>

#include "hardware_support.hpp"
#include "shieldsynth/ir/builder.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_module.hpp"
#include "support/random_specs.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// Signed, out-of-range and unused codes, an idle input, and an assumption that looks at an output.
constexpr const char* kMixedRules = R"(
input request, idle
input level : 0..5
output grant
output steer : -3..2 from 0
output light : {red, amber, green}
assume hold: always request && !grant -> next request
rule serve:  always request -> within[2] grant
rule asked:  always grant -> request
rule smooth: always steer - prev(steer) in -2..2
rule warn:   always light == green -> next light != red
rule stop:   always level == 5 -> light != green
)";

/// Thirty in a row have every reset with and without enable, and with and without power-on values.
PortOptions nth_options(std::size_t n) {
  const auto reset = static_cast<Reset>(n % 5);
  return {.module = fmt::format("s{}", n),
          .reset = reset,
          .enable = n % 2 == 1,
          .status = n % 7 != 6,
          .rule_flags = n % 4 != 0,
          .init = reset == Reset::none || n % 3 != 2};
}

SignalType random_type_of(std::mt19937_64& random, unsigned width) {
  if (width == 1 && random() % 3 != 0) return {};
  if (width <= 3 && random() % 2 == 0) {
    std::vector<std::string> names((1U << width) - (width > 1 ? 1 : 0));
    for (std::size_t code = 0; code < names.size(); ++code) names[code] = fmt::format("v{}", code);
    return SignalType::enumeration(names);
  }
  if (width > 64 || random() % 3 == 0) return SignalType::bits(width);
  return SignalType::integer(-(Integer{1} << (width - 1)), (Integer{1} << (width - 1)) - 1);
}

/// No shield at all, but every operator between ports of every type, with flags of each role.
Shield random_circuit(std::uint64_t seed, unsigned words) {
  std::mt19937_64 random(seed);
  Shield shield;
  std::vector<Signal>& signals = shield.specification.signals;
  ShieldCircuit& circuit = shield.circuit;
  ir::Builder builder;
  const auto add_signal = [&](Direction direction, unsigned width) {
    signals.push_back(
        {fmt::format("x{}", signals.size()), direction, random_type_of(random, width)});
    return builder.input(signals.back().name, width);
  };
  for (const unsigned width : {1U, 2U, 3U, 8U, 8U, 8U, 33U, 64U, 130U}) {
    circuit.corrected.push_back(add_signal(Direction::input, width));
  }
  circuit.input_count = signals.size();
  std::vector<ir::Id> made = add_random_words(random, builder, words);
  // Operators on whole ports, which Verilog reads as signed where they are declared so.
  const std::vector<ir::Id>& in = circuit.corrected;
  const ir::Id mixed = builder.select(in[0], builder.add(in[3], in[4]), builder.invert(in[5]));
  made.insert(made.end(),
              {builder.less(in[3], in[4]), builder.less(mixed, in[4], seed % 2 == 0),
               builder.less(builder.both(in[3], in[5]), builder.differ(in[4], in[5])),
               builder.divide(in[3], 3), builder.is_value(in[4], 254),
               builder.less(builder.constant(128, 8), in[5], true),
               builder.select(builder.is_value(in[1], 1), in[2], builder.constant(6, 3))});
  for (std::size_t i = circuit.input_count; i < made.size(); ++i) {
    if (random() % 2 == 0) continue;
    add_signal(Direction::output, builder.width(made[i]));
    if (random() % 3 == 0) signals.back().safe = signals.back().type.low;
    circuit.corrected.push_back(made[i]);
  }
  shield.specification.latches = {{"tripped"}};
  shield.specification.rules = {{"a rule"}};
  for (const auto& [name, role] : {std::pair{std::string("tripped"), Flag::Role::latch},
                                   {std::string(kDeviating), Flag::Role::status},
                                   {std::string(kRecovering), Flag::Role::status},
                                   {rule_flag_name("a rule"), Flag::Role::rule}}) {
    circuit.flags.push_back({name, role, builder.bit(made[random() % made.size()], 0)});
  }
  circuit.module = std::move(builder).finish();
  return shield;
}

void check_in_both_languages(const std::vector<Bench>& benches) {
  check_benches(benches, "v");
  check_lint_is_silent(benches);
  if (need_tool("ghdl")) check_benches(benches, "vhd");
}

}  // namespace

TEST_CASE("random words are the same in Verilog and VHDL as in the interpreter", "[hardware]") {
  std::vector<Bench> benches;
  for (std::size_t n = 0; n < 12; ++n) {
    const std::uint64_t seed = first_seed() + n;
    benches.push_back(random_bench(random_circuit(seed, 30), nth_options(n), seed));
    benches.back().stimuli.resize(50);
  }
  check_in_both_languages(benches);
}

TEST_CASE("random words are the same in AIGER as in the interpreter", "[hardware][aiger]") {
  const std::string extension = GENERATE("aag", "aig");
  std::vector<Bench> benches;
  for (std::size_t n = 0; n < 3; ++n) {
    const std::uint64_t seed = first_seed() + n + (extension == "aag" ? 0 : 3);
    const PortOptions options{
        .module = fmt::format("s{}", n), .reset = Reset::none, .rule_flags = n != 0};
    benches.push_back(random_bench(random_circuit(seed, 10), options, seed));
    benches.back().stimuli.resize(30);
  }
  check_benches(benches, extension);
}

TEST_CASE("a shield is the same under every port option", "[hardware]") {
  Shield shield = whole_shield_of({kMixedRules}, {.kind = Kind::permissive});
  shield.specification.signals.at(4).safe = -1;
  shield.specification.signals.at(5).safe = 1;
  std::vector<Bench> benches;
  for (std::size_t n = 0; n < 15; ++n) benches.push_back(random_bench(shield, nth_options(n), n));
  check_in_both_languages(benches);
}

TEST_CASE("the shields of random rules of every kind are the same in hardware", "[hardware]") {
  std::vector<Bench> benches;
  for (std::uint64_t seed = first_seed(); benches.size() < 30; ++seed) {
    const std::size_t n = benches.size();
    const PortOptions options = nth_options(n);
    const auto generate = n % 4 == 0 ? random_dfa_spec : random_language_spec;
    auto shield = whole_shield_if_any(
        generate(seed), {.kind = static_cast<Kind>(n % 3), .rule_flags = options.rule_flags});
    if (shield) benches.push_back(random_bench(std::move(shield).value(), options, seed));
  }
  check_in_both_languages(benches);
}

TEST_CASE("the manual shows the half bridge's Verilog as it is written today", "[hardware]") {
  const std::string page = read_file(source_path("docs/hardware.md"));
  const auto block = [&](const std::string& fence) {
    const std::size_t start = page.find(fence) + fence.size();
    return page.substr(start, page.find("```", start) - start);
  };
  const Scratch scratch;
  scratch.write("half_bridge.txt", block("```text\n"));
  const Outcome built =
      scratch.shieldsynth({"half_bridge.txt", "--kind", "permissive", "--no-status", "-o", "s.v"});
  REQUIRE(built.code == 0);
  const std::string verilog = scratch.read("s.v");
  const std::size_t start = verilog.find("module shield");
  CHECK(verilog.substr(start, verilog.rfind("// verilator") - start) == block("```verilog\n"));
}

TEST_CASE("a map's shield, and those with no registers or nothing to do, are clean", "[hardware]") {
  const auto file = [](const std::string& name) { return read_file(source_path(name)); };
  std::vector<Bench> benches{
      random_bench(whole_shield_of({file("bench/data/uav/map8/rule1.dfa"),
                                    file("bench/data/uav/map8/rule4.dfa")}),
                   {.clock = "clock", .suffix = "__1", .reset = Reset::none, .status = false}, 2)};
  for (const char* rules : {"input a\noutput b, c\nrule r: never b && c\n",
                            "input a : -1..0\noutput b : 0..3\nrule r: always b >= 0\n"}) {
    benches.push_back(random_bench(whole_shield_of({rules}), nth_options(benches.size()), 3));
  }
  check_in_both_languages(benches);
}

}  // namespace shieldsynth::test
