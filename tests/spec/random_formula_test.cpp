// Seeded random formulas, held against their definition and against Spot.
#include <fmt/format.h>

#include <functional>

#include "language_support.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// An endless trace: `letters`, of which those from `loop` on repeat.
struct Lasso {
  std::vector<Letter> letters;
  int loop = 0;

  [[nodiscard]] int size() const { return static_cast<int>(letters.size()); }
  [[nodiscard]] const Letter& at(int step) const {
    return letters[step < size() ? step : loop + (step - loop) % (size() - loop)];
  }
};

/// A formula or a number in both notations, and its value at a step by the definition.
struct Sample {
  std::string ours;
  std::string spots;
  std::function<int(const Lasso&, int)> value;
};

constexpr const char* kTypedSignals = R"(
input a
input x : -3..2 from 1
output b from true
output y : 1..5
output c : {red, amber, green} from amber
)";

/// Spot knows only Booleans, and no past. `observed` are those that only an observer can compute.
enum class Atoms : std::uint8_t { for_spot, translated, observed };

class FormulaSampler {
 public:
  FormulaSampler(std::uint64_t seed, Atoms atoms) : dice_(seed), atoms_(atoms) {}

  Sample rule() { return dice_.percent(50) ? always(formula(3, 1)) : formula(4, 1); }

 private:
  /// `sign` is 1 where the formula must be a safety property, -1 where its negation must, else 0.
  Sample formula(int depth, int sign) {
    if (depth == 0) return atom();
    const int bound = dice_.below(4);
    const int choice = dice_.below(sign == 1 ? 13 : 10);
    const int first_sign = choice == 0 || choice == 3 || choice == 11 ? -sign
                           : choice == 4                              ? 0
                                                                      : sign;
    const Sample f = formula(depth - 1, first_sign);
    const Sample g = formula(dice_.below(depth), choice == 4 ? 0 : sign);
    const auto joined = [&](const std::string& ours, const std::string& spots, auto value) {
      return Sample{fmt::format(fmt::runtime(ours), f.ours, g.ours, bound),
                    fmt::format(fmt::runtime(spots), f.spots, g.spots, bound),
                    [=, f = f.value, g = g.value](const Lasso& trace, int step) -> int {
                      return value([&](int later) { return f(trace, step + later) != 0; },
                                   [&](int later) { return g(trace, step + later) != 0; },
                                   choice < 10 ? bound : horizon(trace));
                    }};
    };
    const auto yes = [](int) { return true; };
    switch (choice) {
      case 0:
        return joined("(!{0})", "(!{0})", [](auto p, auto, int) { return !p(0); });
      case 1:
        return joined("({0} && {1})", "({0} & {1})",
                      [](auto p, auto q, int) { return p(0) && q(0); });
      case 2:
        return joined("({0} || {1})", "({0} | {1})",
                      [](auto p, auto q, int) { return p(0) || q(0); });
      case 3:
        return joined("({0} -> {1})", "({0} -> {1})",
                      [](auto p, auto q, int) { return !p(0) || q(0); });
      case 4:
        return joined("({0} <-> {1})", "({0} <-> {1})",
                      [](auto p, auto q, int) { return p(0) == q(0); });
      case 5:
        return joined("(next {0})", "(X {0})", [](auto p, auto, int) { return p(1); });
      case 6:
        return joined("(next[{2}] {0})", "(X[{2}] {0})", [](auto p, auto, int n) { return p(n); });
      case 7:
        return joined("(within[{2}] {0})", "(F[0:{2}] {0})",
                      [=](auto p, auto, int n) { return until(yes, p, n, false); });
      case 8:
        return joined("(throughout[{2}] {0})", "(G[0:{2}] {0})", [](auto p, auto, int n) {
          return until(
              p, [](int) { return false; }, n, true);
        });
      case 9:
        return joined("({0} until[{2}] {1})", "(({0} W {1}) & F[0:{2}] {1})",
                      [](auto p, auto q, int n) { return until(p, q, n, false); });
      case 10:
        return always(f);
      case 11:
        return joined("(never {0})", "(G !{0})",
                      [=](auto p, auto, int n) { return !until(yes, p, n, false); });
      default:
        return joined("({0} until {1})", "({0} W {1})",
                      [](auto p, auto q, int n) { return until(p, q, n, true); });
    }
  }

  static bool until(const std::function<bool(int)>& hold, const std::function<bool(int)>& goal,
                    int steps, bool if_never) {
    for (int later = 0; later <= steps; ++later) {
      if (goal(later)) return true;
      if (!hold(later)) return false;
    }
    return if_never;
  }

  static Sample always(const Sample& f) {
    return {"(always " + f.ours + ")", "(G " + f.spots + ")", [f](const Lasso& trace, int step) {
              for (int later = 0; later <= horizon(trace); ++later) {
                if (f.value(trace, step + later) == 0) return 0;
              }
              return 1;
            }};
  }

  /// Signal `index` of `kTypedSignals`, which is `before` until the first step.
  static Sample signal(const std::string& name, int index, int before, int low = 0, int high = 1) {
    return {name, name, [=](const Lasso& trace, int step) {
              if (step < 0) return before;
              const int code = static_cast<int>(trace.at(step)[index]);
              return std::clamp(low < 0 && code >= 4 ? code - 8 : code, low, high);
            }};
  }

  static Sample combined(const std::string& text, const Sample& a, const Sample& b,
                         const std::function<int(int, int)>& join) {
    return {fmt::format(fmt::runtime(text), a.ours, b.ours), "", [=](const Lasso& trace, int step) {
              return join(a.value(trace, step), b.value(trace, step));
            }};
  }

  static Sample earlier(const Sample& now) {
    return {"prev(" + now.ours + ")", "",
            [now](const Lasso& trace, int step) { return now.value(trace, step - 1); }};
  }

  Sample boolean() { return dice_.percent(50) ? signal("a", 0, 0) : signal("b", 2, 1); }

  Sample number(int depth) {
    const int constant = dice_.between(-4, 6);
    switch (dice_.below(depth == 0 ? 4 : 8)) {
      case 0:
        return signal("x", 1, 1, -3, 2);
      case 1:
        return signal("y", 3, 1, 1, 5);
      case 2:
        return boolean();
      case 3:
        return {std::to_string(constant), "", [=](const Lasso&, int) { return constant; }};
      case 4:
        return earlier(number(0));
      default:
        break;
    }
    const Sample a = number(depth - 1);
    const Sample b = number(0);
    if (dice_.percent(40)) return combined("({0} + {1})", a, b, std::plus{});
    if (dice_.percent(60)) return combined("({0} - {1})", a, b, std::minus{});
    return combined(std::to_string(constant) + " * {0}", a, b,
                    [=](int value, int) { return constant * value; });
  }

  Sample observed_atom() {
    const Sample p = boolean();
    const Sample q = signal("a", 0, 0);
    const int span = dice_.below(3);
    const auto count = [=](const Lasso& trace, int step) {
      int found = 0;
      for (int then = std::max(step - span, 0); then <= step; ++then) found += p.value(trace, then);
      return found;
    };
    const std::string window = fmt::format("[{}] {})", span, p.ours);
    switch (dice_.below(4)) {
      case 0:
        return {"(once" + window, "",
                [=](const Lasso& trace, int step) { return count(trace, step) > 0; }};
      case 1:
        return {"(held" + window, "",
                [=](const Lasso& trace, int step) { return count(trace, step) > span; }};
      case 2:
        return {"(!a since " + p.ours + ")", "", [=](const Lasso& trace, int step) {
                  while (step > 0 && p.value(trace, step) == 0 && q.value(trace, step) == 0) --step;
                  return p.value(trace, step);
                }};
      default:
        return combined("({0} ? abs({1}) > 1 : {1} % 2 == 1)", p, number(0),
                        [](int c, int v) { return c != 0 ? std::abs(v) > 1 : v % 2 != 0; });
    }
  }

  Sample atom() {
    if (atoms_ == Atoms::for_spot) return signal(dice_.one_of<std::string>({"a", "b", "c"}), 0, 0);
    if (atoms_ == Atoms::observed && dice_.percent(50)) return observed_atom();
    Sample p = boolean();
    if (dice_.percent(55)) return p;
    const Sample m = number(2);
    const Sample n = number(1);
    const Sample colour = signal("c", 4, 1, 0, 2);
    switch (dice_.below(13)) {
      case 0:
        return combined("({0} == {1})", m, n, std::equal_to{});
      case 1:
        return combined("({0} != {1})", m, n, std::not_equal_to{});
      case 2:
        return combined("({0} < {1})", m, n, std::less{});
      case 3:
        return combined("({0} <= {1})", m, n, std::less_equal{});
      case 4:
        return combined("({0} > {1})", m, n, std::greater{});
      case 5:
        return combined("({0} >= {1})", m, n, std::greater_equal{});
      case 6:
        return combined("({0} in {{-2..0, {1}}})", m, n,
                        [](int v, int w) { return (v >= -2 && v <= 0) || v == w; });
      case 7:
        return combined("rose({0})", p, earlier(p), std::greater{});
      case 8:
        return combined("fell({0})", p, earlier(p), std::less{});
      case 9:
        return combined("stable({0})", n, earlier(n), std::equal_to{});
      case 10:
        return combined("({0} in {{red, green}})", colour, p, [](int v, int) { return v != 1; });
      case 11:
        return combined("({0} < {1})", earlier(colour), colour, std::less{});
      default:
        return earlier(earlier(p));
    }
  }

  /// Atoms repeat after so many steps: `since` within one more loop, and the rest within two steps.
  static int horizon(const Lasso& trace) { return 2 * trace.size() + 2; }

  Dice dice_;
  Atoms atoms_;
};

Lasso random_lasso(Dice& dice, const Alphabet& alphabet) {
  Lasso trace;
  Letter letter(alphabet.signals().size());
  for (int step = dice.between(1, 7); step > 0; --step) {
    for (std::size_t signal = 0; signal < letter.size(); ++signal) {
      const unsigned codes = 1U << alphabet.signals()[signal].type.width();
      if (trace.letters.empty() || dice.percent(60)) letter[signal] = dice.below(codes);
    }
    trace.letters.push_back(letter);
  }
  trace.loop = dice.below(trace.letters.size());
  return trace;
}

bool runs_for_ever(const Alphabet& alphabet, const Automaton& automaton, const Lasso& trace) {
  StateId state = automaton.empty() ? kNoState : kInitialState;
  HashSet<std::uint32_t> seen_at_loop;
  for (int step = 0; state != kNoState; step = step + 1 < trace.size() ? step + 1 : trace.loop) {
    if (step == trace.loop && !seen_at_loop.insert(state).second) return true;
    state = automaton.step(alphabet, state, trace.at(step));
  }
  return false;
}

/// Spelled out a letter at a time, so that it owes nothing to our HOA writer.
std::string spelled_out_hoa(const Alphabet& alphabet, const Automaton& automaton) {
  std::string text = "HOA: v1\nStart: 0\nAP: 3 \"a\" \"b\" \"c\"\nAcceptance: 0 t\n--BODY--\n";
  if (automaton.empty()) text += "State: 0\n";
  for (std::uint32_t state = 0; state < automaton.size(); ++state) {
    text += fmt::format("State: {}\n", state);
    for (Code bits = 0; bits < 8; ++bits) {
      const Letter letter{bits & 1U, (bits >> 1U) & 1U, bits >> 2U};
      const StateId target = automaton.step(alphabet, StateId{state}, letter);
      if (target == kNoState) continue;
      text +=
          fmt::format("[{}0&{}1&{}2] {}\n", letter[0] != 0 ? "" : "!", letter[1] != 0 ? "" : "!",
                      letter[2] != 0 ? "" : "!", static_cast<std::uint32_t>(target));
    }
  }
  return text + "--END--\n";
}

}  // namespace

TEST_CASE("random formulas allow the traces that their definition does", "[language]") {
  const Atoms atoms = GENERATE(Atoms::translated, Atoms::observed);
  const unsigned samples = atoms == Atoms::translated ? 1000 : 300;
  unsigned kept = 0;
  unsigned broken = 0;
  for (std::uint64_t seed = 0; seed < samples; ++seed) {
    const Sample sample = FormulaSampler(seed, atoms).rule();
    INFO("seed " << seed << ": " << sample.ours);
    const RuleAutomata specification = parse({kTypedSignals + ("rule f: " + sample.ours)});
    const Automaton& automaton = rule_named(specification, "f").automaton;
    for (std::size_t state = 0; state < automaton.size(); ++state) {
      if (automaton.targets(state).empty()) FAIL("a state is a dead end");
    }
    Dice dice(seed);
    for (int round = 0; round < 60; ++round) {
      const Lasso trace = random_lasso(dice, *specification.alphabet);
      const bool holds = sample.value(trace, 0) != 0;
      ++(holds ? kept : broken);
      if (runs_for_ever(*specification.alphabet, automaton, trace) != holds)
        FAIL("trace " << round);
    }
  }
  CHECK(kept > 15 * samples);
  CHECK(broken > 15 * samples);
}

TEST_CASE("random formulas have the automata that Spot finds, and no more states", "[language]") {
  const Scratch scratch;
  if (!need_tool("ltl2tgba") || !need_tool("autfilt")) return;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Sample sample = FormulaSampler(seed, Atoms::for_spot).rule();
    INFO("seed " << seed << ": " << sample.ours << "\n" << sample.spots);
    const RuleAutomata specification = parse({"output a, b, c\nrule f: " + sample.ours});
    const Automaton& automaton = specification.rules.at(0).automaton;
    scratch.write("ours.hoa", spelled_out_hoa(*specification.alphabet, automaton));
    const Outcome outcome =
        scratch.shell("ltl2tgba --deterministic -f " + shell_quoted(sample.spots) +
                      " | autfilt --equivalent-to=ours.hoa --stats=%s");
    INFO(outcome.err);
    REQUIRE(outcome.code == 0);
    CHECK(std::stoul(outcome.out) == std::max<std::size_t>(automaton.size(), 1));
  }
}

}  // namespace shieldsynth::test
