// Choices too large for the twin: their circuits stay small, and give answers known by reasoning.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <string>
#include <vector>

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/correct/choose.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/observe/observers.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// The correction that keeps the rules in one step, from any values of the registers.
class Guard {
 public:
  explicit Guard(const std::string& text)
      : specification_(read_specification({text})), observers_(observe(specification_, Context())) {
    ir::Builder builder(observers_.module);
    OutputChoice choice;
    for (std::size_t i = 0; i < specification_.signals.size(); ++i) {
      const Signal& signal = specification_.signals[i];
      if (signal.is_output())
        choice.outputs.push_back({&signal, observers_.design[i], observers_.sent[i]});
    }
    for (const Observer& rule : observers_.rules)
      choice.demands.push_back(builder.invert(rule.breach));
    words_ = choose_outputs(builder, choice, Context());
    module_ = std::move(builder).finish();
    for (ir::Register& held : module_.registers) held.next = held.present;
  }

  [[nodiscard]] std::size_t gates() const {
    return lower(module_, words_, Context()).netlist.and_count();
  }
  /// `letter` has the inputs and the design's outputs.
  [[nodiscard]] Values answer(const Values& letter, const Values& registers = {}) const {
    Values inputs(module_.inputs.size());
    for (std::size_t i = 0; i < letter.size(); ++i) {
      inputs[module_[observers_.design[i]].index] = letter[i];
    }
    ir::Interpreter interpreter(module_);
    interpreter.set_state(registers);
    interpreter.evaluate(inputs);
    Values sent;
    for (const ir::Id word : words_) sent.push_back(interpreter.value(word));
    return sent;
  }

 private:
  Specification specification_;
  Observers observers_;
  ir::Module module_;
  std::vector<ir::Id> words_;
};

}  // namespace

TEST_CASE("a held word is a multiplexer") {
  const Guard guard(
      "input hold\noutput data : bits[4096]\nrule held: always hold -> data == prev(data)");
  const Bits before = Bits(5) << 4000;
  CHECK(guard.answer({1, 77}, {before}) == Values{before});
  CHECK(guard.answer({0, 77}, {before}) == Values{77});
  CHECK(guard.gates() == 3 * 4096);
}

TEST_CASE("a slew limit of 64 bits is a clamp, however it is written") {
  const std::string rule = GENERATE("x - prev(x) <= 16 && prev(x) - x <= 16",
                                    "abs(x - prev(x)) <= 16", "x - prev(x) in -16..16");
  const Guard guard("output x : 0..0xFFFFFFFFFFFFFFFF from 0\nrule slew: always " + rule);
  CHECK(guard.answer({UINT64_MAX}, {1000}) == Values{1016});
  CHECK(guard.answer({0}, {UINT64_MAX}) == Values{UINT64_MAX - 16});
  CHECK(guard.answer({0}, {7}) == Values{0});
  CHECK(guard.answer({UINT64_MAX}, {UINT64_MAX - 3}) == Values{UINT64_MAX});
  CHECK(guard.gates() < 30 * 64);
}

TEST_CASE("a bound on a sum takes off just the excess") {
  constexpr std::uint64_t kMost = 3'000'000'000;
  const Guard guard(
      fmt::format("output x, y : 0..0xFFFFFFFF\nrule sum: always x + y <= {}", kMost));
  Dice dice(1);
  for (int round = 0; round < 50; ++round) {
    const std::uint64_t x = dice.below(1U << 30U) * 4ULL;
    const std::uint64_t y = dice.below(1U << 30U) * 4ULL;
    const Values sent = guard.answer({x, y});
    CHECK((sent[0] <= x && sent[1] <= y));
    CHECK(sent[0].word() + sent[1].word() == std::min(x + y, kMost));
  }
  CHECK(guard.gates() < 30 * 32);
}

TEST_CASE("the search for an integer in a set with gaps grows with its width") {
  const auto gaps = [](unsigned width) {
    return Guard(fmt::format("output x : 0..{}\nrule grid: always x % 8 == 3 && !(x in 100..900)",
                             (std::uint64_t{1} << width) - 1));
  };
  const Guard guard = gaps(48);
  CHECK(guard.answer({0}) == Values{3});
  CHECK(guard.answer({500}) == Values{99});
  CHECK(guard.answer({510}) == Values{907});
  CHECK(guard.answer({1ULL << 40U}) == Values{(1ULL << 40U) + 3});
  CHECK(guard.gates() < 2.3 * static_cast<double>(gaps(24).gates()));
}

TEST_CASE("of a command from a set and an address below a bound, the nearer gives way") {
  const Guard guard(
      "output command : 0..255\noutput address : 0..0xFFFFFF\n"
      "rule boot: always command in {2, 31, 32, 33, 50, 82, 216} -> address >= 0x40000");
  CHECK(guard.answer({32, 0x3FFFF}) == Values{32, 0x40000});
  CHECK(guard.answer({31, 0x3FFFD}) == Values{30, 0x3FFFD});
  CHECK(guard.answer({3, 0}) == Values{3, 0});
  CHECK(guard.gates() < 3000);
}

TEST_CASE("of two pedals, the one that is pressed less gives way") {
  const Guard guard(
      "output brake, throttle : 0..65535\nrule one: never brake > 0 && throttle > 100");
  CHECK(guard.answer({500, 700}) == Values{0, 700});
  CHECK(guard.answer({650, 700}) == Values{650, 100});
  CHECK(guard.gates() < 60 * 16);
}

TEST_CASE("a long chain of outputs gets the fewest changes") {
  constexpr unsigned kRails = 24;
  std::string text;
  for (unsigned i = 0; i < kRails; ++i) {
    text += fmt::format("output on{}\n", i);
    if (i > 0) text += fmt::format("rule order{0}: always on{0} -> on{1}\n", i, i - 1);
  }
  const Guard guard(text);
  Dice dice(2);
  for (int round = 0; round < 20; ++round) {
    Values design;
    std::uint64_t given = 0;
    std::uint64_t sent = 0;
    for (unsigned i = 0; i < kRails; ++i) given |= design.emplace_back(dice.below(2)).word() << i;
    const Values answer = guard.answer(design);
    for (unsigned i = 0; i < kRails; ++i) sent |= answer[i].word() << i;
    int fewest = kRails;
    for (unsigned on = 0; on <= kRails; ++on) {
      fewest = std::min(fewest, std::popcount(given ^ ((std::uint64_t{1} << on) - 1)));
    }
    CHECK(std::has_single_bit(sent + 1));
    CHECK(std::popcount(given ^ sent) == fewest);
  }
}

TEST_CASE("a correction that fits no method is refused with its outputs") {
  CHECK_THROWS_WITH(Guard("output a, b, c, d : bits[4096]\nrule twins: never a == b && c == d"),
                    ContainsSubstring("nearest correction of 'a', 'b', 'c', 'd' is too large"));
}

}  // namespace shieldsynth::test
