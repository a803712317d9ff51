// Seeded random expressions about one step, with variables and the past, held against their
// definition on traces: as the values that observers compute, and as automata.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "language_support.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/observe/observers.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

/// The codes of `a`, `x`, `w` and `c` in each step.
using Steps = std::vector<Letter>;
/// A negative step is before the first.
using Meaning = std::function<int(const Steps&, int)>;

struct Phrase {
  std::string text;
  Meaning at;
};

constexpr const char* kStepSignals = R"(
input a
input x : -3..2 from 1
input w : bits[3] from 5
input c : {red, amber, green} from amber
output z
def gap(p, q) = max(p, q) - min(p, q)
)";

class PhraseSampler {
 public:
  explicit PhraseSampler(std::uint64_t seed) : dice_(seed) {}

  /// A counter `n`, which the phrases after it may read.
  std::string variable() {
    const Phrase step = number(1);
    const Phrase clear = condition(1);
    counter_ = [=](const Steps& steps, int now) {
      int count = 2;
      for (int then = 0; then <= now; ++then) {
        count = clear.at(steps, then) != 0 ? 0 : ((count + step.at(steps, then)) % 3 + 3) % 3;
      }
      return count;
    };
    return fmt::format("var n : 0..2 from 2 = {} ? 0 : (prev(n) + {}) % 3\n", clear.text,
                       step.text);
  }

  Phrase number(int depth) {
    if (depth == 0) return plain_number();
    const Phrase m = number(depth - 1);
    const Phrase n = number(dice_.below(depth));
    const int k = dice_.between(1, 4);
    const auto down = [k](int v) { return static_cast<int>(std::floor(1.0 * v / k)); };
    const std::string by = std::to_string(k);
    switch (dice_.below(11)) {
      case 0:
        return joined("abs({0})", m, n, [](int v, int) { return std::abs(v); });
      case 1:
        return joined("min({0}, {1}, 3)", m, n, [](int v, int u) { return std::min({v, u, 3}); });
      case 2:
        return joined("max({0}, {1})", m, n, [](int v, int u) { return std::max(v, u); });
      case 3:
        return joined("({0} / " + by + ")", m, n, [=](int v, int) { return down(v); });
      case 4:
        return joined("({0} % " + by + ")", m, n, [=](int v, int) { return v - k * down(v); });
      case 5:
        return joined("(-2 * {0} / " + by + " - {1})", m, n,
                      [=](int v, int u) { return down(-2 * v) - u; });
      case 6:
        return joined("gap({0}, {1})", m, n, [](int v, int u) { return std::abs(v - u); });
      case 7:
        return joined("sum(i in 1..3: {0} > i - 2)", m, n,
                      [](int v, int) { return std::clamp(v + 1, 0, 3); });
      case 8:
        return before(m);
      default:
        return chosen(condition(depth - 1), m, n);
    }
  }

  Phrase condition(int depth) {
    if (depth == 0) return dice_.percent(50) ? input("a", 0, 0, 0, 1) : bits(dice_.below(3), 1);
    const Phrase p = condition(depth - 1);
    const Phrase q = condition(dice_.below(depth));
    const int span = dice_.below(3);
    const auto count = [=](const Steps& steps, int now) {
      int found = 0;
      for (int then = std::max(now - span, 0); then <= now; ++then) found += p.at(steps, then);
      return found;
    };
    switch (dice_.below(9)) {
      case 0:
        return {fmt::format("(once[{}] {})", span, p.text),
                [=](const Steps& steps, int now) { return count(steps, now) > 0; }};
      case 1:
        return {fmt::format("(held[{}] {})", span, p.text),
                [=](const Steps& steps, int now) { return count(steps, now) > span; }};
      case 2:
        return {fmt::format("({} since {})", p.text, q.text), [=](const Steps& steps, int now) {
                  for (int then = now; then >= 0; --then) {
                    if (q.at(steps, then) != 0) return true;
                    if (p.at(steps, then) == 0) return false;
                  }
                  return false;
                }};
      case 3:
        return before(p);
      case 4:
        return joined("(!{0} || {1})", p, q, std::less_equal{});
      case 5:
        return chosen(condition(0), p, q);
      case 6: {
        const Phrase colour = input("c", 3, 1, 0, 2);
        const Phrase green{"green", [](const Steps&, int) { return 2; }};
        return joined("({0} == {1})", chosen(p, green, before(colour)), colour, std::equal_to{});
      }
      default: {
        const Phrase m = number(depth - 1);
        return joined("({0} < {1})", m, number(0), std::less{});
      }
    }
  }

 private:
  static Phrase input(const std::string& name, std::size_t index, int from, int low, int high) {
    return {name, [=](const Steps& steps, int now) {
              if (now < 0) return from;
              const int code = static_cast<int>(steps[now][index]);
              return std::clamp(low < 0 && code >= 4 ? code - 8 : code, low, high);
            }};
  }

  static Phrase bits(int low, int count) {
    const Phrase word = input("w", 2, 5, 0, 7);
    return {count == 1 ? fmt::format("w[{}]", low) : fmt::format("w[{}:{}]", low + count - 1, low),
            [=](const Steps& steps, int now) {
              return word.at(steps, now) / (1 << low) % (1 << count);
            }};
  }

  static Phrase joined(const std::string& text, const Phrase& a, const Phrase& b,
                       const std::function<int(int, int)>& join) {
    return {fmt::format(fmt::runtime(text), a.text, b.text),
            [=](const Steps& steps, int now) { return join(a.at(steps, now), b.at(steps, now)); }};
  }

  static Phrase before(const Phrase& a) {
    return {"prev(" + a.text + ")",
            [=](const Steps& steps, int now) { return a.at(steps, now - 1); }};
  }

  static Phrase chosen(const Phrase& test, const Phrase& yes, const Phrase& no) {
    return {fmt::format("({} ? {} : {})", test.text, yes.text, no.text),
            [=](const Steps& steps, int now) {
              return (test.at(steps, now) != 0 ? yes : no).at(steps, now);
            }};
  }

  Phrase plain_number() {
    const int constant = dice_.between(-4, 5);
    switch (dice_.below(counter_ ? 5 : 4)) {
      case 0:
        return {std::to_string(constant), [=](const Steps&, int) { return constant; }};
      case 1:
        return bits(dice_.below(2), 2);
      case 4:
        return {"n", counter_};
      default:
        return input("x", 1, 1, -3, 2);
    }
  }

  Dice dice_;
  Meaning counter_;
};

Steps random_steps(Dice& dice) {
  Steps steps(12);
  for (Letter& letter : steps) {
    for (const int codes : {2, 8, 8, 4}) letter.push_back(static_cast<Code>(dice.below(codes)));
    letter.push_back(0);
  }
  return steps;
}

}  // namespace

TEST_CASE("random variables have the values of their definition", "[language][step]") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    PhraseSampler sampler(seed);
    const std::string counter = sampler.variable();
    const Phrase phrase = sampler.number(4);
    // It comes before the counter that it reads.
    const std::string text = fmt::format("var v : -999..999 = {}\n{}", phrase.text, counter);
    INFO("seed " << seed << ": " << text);
    const Specification specification = read_specification({kStepSignals + text});
    const Observers observers = observe(specification, Context());
    const ir::Id value =
        observers.variables[specification.variables[0].signal.name == "v" ? 0 : 1].bits;
    Dice dice(seed);
    const Steps steps = random_steps(dice);
    ir::Interpreter run(observers.module);
    for (int now = 0; now < std::ssize(steps); ++now) {
      Values inputs(steps[now].begin(), steps[now].end());
      inputs.resize(observers.module.inputs.size());
      run.evaluate(inputs);
      const auto found =
          static_cast<int>(run.value(value).integer(observers.module.width(value), true));
      if (found != phrase.at(steps, now)) FAIL("step " << now << " gives " << found);
      run.advance();
    }
  }
}

TEST_CASE("random conditions have the automata of their definition", "[language][step]") {
  int held = 0;
  int all = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    PhraseSampler sampler(seed);
    const std::string counter = sampler.variable();
    const Phrase phrase = sampler.condition(3);
    const std::string text = counter + "rule f: always z <-> " + phrase.text;
    INFO("seed " << seed << ": " << text);
    const RuleAutomata compiled = parse({kStepSignals + text});
    const Automaton& automaton = rule_named(compiled, "f").automaton;
    Dice dice(seed);
    for (int round = 0; round < 10; ++round) {
      const Steps steps = random_steps(dice);
      StateId state = kInitialState;
      for (int now = 0; now < std::ssize(steps); ++now, ++all) {
        Letter letter = steps[now];
        letter.back() = phrase.at(steps, now) != 0 ? 0 : 1;
        if (automaton.step(*compiled.alphabet, state, letter) != kNoState)
          FAIL("step " << now << " is allowed");
        letter.back() ^= 1U;
        held += static_cast<int>(letter.back());
        state = automaton.step(*compiled.alphabet, state, letter);
        if (state == kNoState) FAIL("step " << now << " is refused");
      }
    }
  }
  CHECK(held > all / 4);
  CHECK(held < all * 3 / 4);
}

}  // namespace shieldsynth::test
