// The ready-made guards of specs/guards, against what their comments promise.
#include <algorithm>
#include <functional>
#include <map>

#include "support/catch.hpp"
#include "support/gates.hpp"
#include "support/paths.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

using Wires = std::map<std::string, std::uint64_t>;

class Guard {
 public:
  Guard(const std::string& name, const LoadOptions& options)
      : shield_(built(name, options)), runner_(shield_.circuit) {}

  [[nodiscard]] const std::vector<Signal>& signals() const { return shield_.specification.signals; }
  /// A signal that is not given is 0.
  Wires step(Wires wires) {
    Values letter;
    for (const Signal& signal : signals()) letter.emplace_back(wires[signal.name]);
    const Values& sent = runner_.step(letter);
    for (std::size_t i = 0; i < sent.size(); ++i) wires[signals()[i].name] = sent[i].word();
    wires["deviating"] = shows_status(runner_, shield_.circuit, kDeviating) ? 1 : 0;
    return wires;
  }
  Wires noise(Dice& dice) const {
    Wires wires;
    for (const Signal& signal : signals())
      wires[signal.name] = dice.below(1U << std::min(signal.type.width(), 8U));
    return wires;
  }
  /// Whether a path of gates leads from one signal to another's corrected value, within a cycle.
  [[nodiscard]] bool has_path(const std::string& from, const std::string& to) const {
    const auto index = [&](const std::string& name) {
      return std::ranges::find(signals(), name, &Signal::name) - signals().begin();
    };
    const ShieldCircuit& circuit = shield_.circuit;
    return std::ranges::binary_search(
        cone_of(circuit.module, {&circuit.corrected.at(index(to)), 1}, ir::Reach::this_step),
        circuit.module.inputs.at(index(from)).value);
  }

 private:
  static Shield built(const std::string& name, const LoadOptions& options) {
    Diagnostics warnings;
    const Specification specification = load_specification(
        {source_path("specs/guards/" + name + ".txt")}, options, Context(), warnings);
    CHECK(warnings.empty());
    return synthesize(specification, {.kind = specification.kind.value()}, Context())
        .shield.value();
  }

  Shield shield_;
  CircuitRunner runner_;
};

const LoadOptions kImpatient{.defines = {{"PATIENCE", "8"}}};

}  // namespace

TEST_CASE("behind the AXI4-Lite firewall every read ends, and a made-up answer is SLVERR",
          "[guards]") {
  Guard guard("axi_lite", kImpatient);
  Dice dice(1);
  int made_up = 0;
  for (int read = 0; read < 300; ++read) {
    const bool hangs = dice.percent(50);
    bool asking = true;
    bool offered = false;
    for (int cycle = 0;; ++cycle) {
      REQUIRE(cycle < 24);
      Wires given = hangs ? Wires{} : guard.noise(dice);
      given["arvalid"] = asking ? 1 : 0;
      given["rready"] = cycle % 3 == 0 ? 1 : 0;
      given["clear"] = dice.below(2);
      Wires sent = guard.step(given);
      REQUIRE(!(asking && sent["rvalid"] != 0));
      REQUIRE(!(offered && sent["rvalid"] == 0));
      if (!offered && sent["rvalid"] > given["rvalid"]) {
        REQUIRE(sent["rresp"] == 2);
        ++made_up;
      }
      offered = sent["rvalid"] != 0;
      asking = asking && sent["arready"] == 0;
      if (offered && given["rready"] != 0) break;
    }
  }
  CHECK(made_up > 100);
}

TEST_CASE("the AXI4-Lite firewall never changes a subordinate that is right", "[guards]") {
  Guard guard("axi_lite", kImpatient);
  Dice dice(2);
  for (std::uint64_t turn = 0; turn < 100; ++turn) {
    const auto hold = [&](const Wires& wires, const std::vector<std::string>& readies) {
      for (int wait = dice.below(8); wait > 0; --wait)
        REQUIRE(guard.step(wires).at("deviating") == 0);
      Wires taken = wires;
      for (const std::string& ready : readies) taken[ready] = 1;
      REQUIRE(guard.step(taken).at("deviating") == 0);
    };
    hold({{"arvalid", 1}}, {"arready"});
    hold({}, {});
    hold({{"rvalid", 1}, {"rdata", turn}}, {"rready"});
    hold({{"awvalid", 1}, {"wvalid", 1}}, {"awready", "wready"});
    hold({{"bvalid", 1}, {"bresp", 3}}, {"bready"});
  }
}

TEST_CASE("in the AXI firewalls no VALID waits for its READY", "[guards]") {
  const Guard lite("axi_lite", {});
  CHECK(!lite.has_path("rready", "rvalid"));
  CHECK(!lite.has_path("bready", "bvalid"));
  CHECK(lite.has_path("rvalid", "rvalid"));
  CHECK(!Guard("axi_stream", {}).has_path("tready", "tvalid"));
}

TEST_CASE("a hung APB or Wishbone transfer ends in an error", "[guards]") {
  Guard apb("apb", kImpatient);
  Guard wishbone("wishbone", kImpatient);
  for (int cycle = 0; cycle <= 8; ++cycle) {
    Wires on_apb = apb.step({{"psel", 1}, {"penable", 1}});
    Wires on_wishbone = wishbone.step({{"cyc", 1}, {"stb", 1}});
    const std::uint64_t due = cycle == 8 ? 1 : 0;
    CHECK(std::vector{on_apb["pready"], on_apb["pslverr"], on_wishbone["err"],
                      on_wishbone["ack"]} == std::vector<std::uint64_t>{due, due, due, 0});
  }
  CHECK(wishbone.step({{"ack", 1}}).at("ack") == 0);
}

TEST_CASE("no guard turns on what the design has off", "[guards]") {
  const std::map<std::string, LoadOptions> guards{
      {"gate_driver", {.defines = {{"DEAD", "3"}, {"PULSE", "5"}}}},
      {"power_sequencer", {.defines = {{"SETTLE", "1"}, {"DRAIN", "3"}, {"RAILS", "3"}}}},
      {"junction", {.defines = {{"YELLOW", "3"}, {"ALL_RED", "2"}}}}};
  for (const auto& [name, options] : guards) {
    INFO(name);
    Guard guard(name, options);
    const std::uint64_t on = name == "junction" ? 2 : 1;
    Dice dice(3);
    Wires before;
    int turned_on = 0;
    for (int step = 0; step < 1500; ++step) {
      Wires given = guard.noise(dice);
      for (const Signal& signal : guard.signals()) given[signal.name] %= on + 1;
      given["overcurrent"] = dice.percent(3) ? 1 : 0;
      Wires sent = guard.step(given);
      for (const Signal& signal : guard.signals()) {
        if (!signal.is_output() || sent[signal.name] != on || before[signal.name] == on) continue;
        REQUIRE(given[signal.name] == on);
        ++turned_on;
      }
      before = sent;
    }
    CHECK(turned_on > 50);
  }
}

}  // namespace shieldsynth::test
