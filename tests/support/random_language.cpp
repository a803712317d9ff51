#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

/// Builds one file. Each die is cast in a statement of its own, or within braces, as compilers
/// evaluate a call's arguments in different orders.
class LanguageWriter {
 public:
  /// With `steered`, outputs may have safe values, and signals may be `bits`.
  explicit LanguageWriter(Dice& dice, bool steered = false) : dice_(dice), steered_(steered) {}

  [[nodiscard]] const std::string& text() const { return text_; }

  void declare_boolean(bool output) { declare(output, TypeKind::boolean, {}, ""); }
  void declare_integer(bool output, int low, int high) {
    std::vector<std::string> values;
    for (int value = low; value <= high; ++value) values.push_back(std::to_string(value));
    const std::string from = dice_.percent(50) ? " from " + dice_.one_of(values) : "";
    declare(output, TypeKind::integer, values, fmt::format(" : {}..{}{}", low, high, from));
  }
  void declare_any(bool output, int bits) {
    if (steered_ && bits > 1 && dice_.percent(20)) {
      std::vector<std::string> values(1U << bits);
      for (std::size_t n = 0; n < values.size(); ++n) values[n] = std::to_string(n);
      return declare(output, TypeKind::named, values, fmt::format(" : bits[{}]", bits));
    }
    const int count = dice_.between((1 << bits) / 2 + 1, 1 << bits);
    const int kind = bits == 1 ? 0 : dice_.between(1, output ? 4 : 3);
    if (kind == 0) return declare_boolean(output);
    if (kind == 1) {
      const int low = dice_.percent(50) ? -count / 2 : dice_.below((1 << bits) - count + 1);
      return declare_integer(output, low, low + count - 1);
    }
    const std::string name = fmt::format("t{}", inputs_.size() + outputs_.size());
    std::vector<std::string> values;
    values.reserve(count);
    for (int n = 0; n < count; ++n) values.push_back(fmt::format("{}_{}", name, n));
    if (kind == 2) {
      return declare(output, TypeKind::named, values, fmt::format(" : {{{}}}", joined(values)));
    }
    text_ += fmt::format("map {} {{\n  waypoints {}\n", name, joined(values));
    for (int n = 1; n < count; ++n) {
      const int other = dice_.percent(60) ? n - 1 : dice_.below(n);
      text_ +=
          fmt::format("  {} {} {}\n", values[other], dice_.percent(80) ? "--" : "->", values[n]);
    }
    text_ += "}\n";
    const std::string from = output && dice_.percent(70) ? " from " + dice_.one_of(values) : "";
    declare(output, TypeKind::named, values, " : " + name + from);
  }

  void add_rule() {
    if (dice_.percent(30)) return add_automaton(false);
    add("rule", dice_.one_of<std::string>(
                    {"always {any} -> {out}", "always {any} -> next {out}",
                     "always {in} -> within[{n}] {out}", "never throughout[{n}] {out}",
                     "always {out} -> next {out2}", "always {in} && {out} -> next {out2}",
                     "always {any} -> ({out} until {any2})", "never {any} && {out} && {out2}",
                     "always {out} -> next throughout[{n}] {out2}", "always {out} -> {in}",
                     "always {in} -> stable({output})", "always {out} -> next {in}"}));
  }
  void add_assumption() {
    if (dice_.percent(25)) return add_automaton(true);
    add("assume", dice_.percent(4) ? "always {out} -> {in}"
                                   : dice_.one_of<std::string>(
                                         {"always {in} -> next !{in}", "always {out} -> next {in}",
                                          "always {in} && {out} -> next {in}",
                                          "never {in} && {in2}", "never throughout[{n}] {in}",
                                          "{in}", "always {out} -> next stable({input})"}));
  }
  void add_goal() {
    const auto formula = dice_.one_of<std::string>(
        {"always eventually {out}", "always eventually {out}", "always eventually {out} && {any}",
         "always {any} -> eventually {out}", "always {out} -> eventually {out2}",
         "always eventually rose({out})", "always eventually {out} && prev({any})"});
    add("goal", fmt::format("{} patience {}", formula, dice_.below(4)));
  }
  void add_promise() {
    add("assume", dice_.one_of<std::string>({"always eventually {in}", "always eventually {in}",
                                             "always {out} -> eventually {in}",
                                             "always eventually {in} || {out}"}));
  }
  void add_preference() {
    add("prefer", dice_.one_of<std::string>(
                      {"{out}", "{any} -> {out}", "{output} == design({output})",
                       "stable({output})", "{output} != design({output}) -> {out}",
                       "rose({any}) -> {out}", "{out} && {out2}", "prev({any}) -> {out}",
                       "({any} since {any2}) -> {out}", "{out} <-> held[{n}] {any}"}));
  }
  /// A flag or a counter, and a statement that reads it.
  void add_variable() {
    const std::string when = condition(dice_.percent(50) || inputs_.empty() ? outputs_ : inputs_);
    if (dice_.percent(50)) {
      text_ += fmt::format("var v from false = prev(v) != {}\n", when);
      return add_wish("{out} || v");
    }
    text_ += fmt::format("var v : 0..2 from 0 = {} ? min(prev(v) + 1, 2) : 0\n", when);
    add_wish("v == 2 -> {out}");
  }
  void add_latch() {
    text_ += "latch tripped\n";
    inputs_.push_back({"tripped", TypeKind::boolean, {}});
    add("rule", "always tripped && {any} -> {out}");
  }
  /// A rule on the first and the last output.
  void join_outputs() {
    const std::string first = condition({outputs_.front()});
    const std::string last = condition({outputs_.back()});
    add("rule", fmt::format("never {} && {} && {{any}}", first, last));
  }
  void add_priority() { text_ += fmt::format("priority {}\n", dice_.one_of(outputs_).name); }
  /// Adds a statement, with random conditions and signals for the names in braces.
  void add(std::string_view keyword, const std::string& pattern) {
    const std::vector<Declared>& inputs = inputs_.empty() ? outputs_ : inputs_;
    const std::vector<std::string> parts{condition(inputs),
                                         condition(inputs),
                                         condition(outputs_),
                                         condition(outputs_),
                                         condition(dice_.percent(60) ? inputs : outputs_),
                                         condition(dice_.percent(60) ? inputs : outputs_),
                                         dice_.one_of(inputs).name,
                                         dice_.one_of(outputs_).name,
                                         std::to_string(dice_.between(1, 3))};
    const std::string formula = fmt::format(fmt::runtime(pattern), fmt::arg("in", parts[0]),
                                            fmt::arg("in2", parts[1]), fmt::arg("out", parts[2]),
                                            fmt::arg("out2", parts[3]), fmt::arg("any", parts[4]),
                                            fmt::arg("any2", parts[5]), fmt::arg("input", parts[6]),
                                            fmt::arg("output", parts[7]), fmt::arg("n", parts[8]));
    text_ += fmt::format("{} r{}: {}\n", keyword, statements_++, formula);
  }

 private:
  enum class TypeKind : std::uint8_t { boolean, integer, named };
  struct Declared {
    std::string name;
    TypeKind kind;
    std::vector<std::string> values;
  };

  void add_wish(const std::string& pattern) {
    if (dice_.percent(70)) return add("prefer", pattern);
    add("rule", "always " + pattern);
  }

  static std::string joined(const std::vector<std::string>& values) {
    return fmt::format("{}", fmt::join(values, ", "));
  }

  void declare(bool output, TypeKind kind, const std::vector<std::string>& values,
               const std::string& type) {
    std::vector<Declared>& signals = output ? outputs_ : inputs_;
    signals.push_back({fmt::format("{}{}", output ? "o" : "i", signals.size()), kind, values});
    std::string safe;
    if (steered_ && output && dice_.percent(55)) {
      safe = " safe " +
             dice_.one_of(values.empty() ? std::vector<std::string>{"false", "true"} : values);
    }
    text_ +=
        fmt::format("{} {}{}{}\n", output ? "output" : "input", signals.back().name, type, safe);
  }

  std::string condition(const std::vector<Declared>& signals) {
    const Declared signal = dice_.one_of(signals);
    if (signal.kind == TypeKind::boolean)
      return (dice_.percent(50) ? "(!" : "(") + signal.name + ")";
    const std::string value = dice_.one_of(signal.values);
    const int relation = dice_.below(signal.kind == TypeKind::integer ? 4 : 2);
    return fmt::format("({} {} {})", signal.name, std::array{"==", "!=", "<=", ">="}[relation],
                       value);
  }

  /// A rule leaves out some outputs; an assumption leaves out some inputs, whatever the output.
  void add_automaton(bool assumed) {
    const int states = dice_.between(2, 4);
    text_ +=
        fmt::format("{}automaton r{} {{\n  initial s0\n", assumed ? "assume " : "", statements_++);
    for (int state = 0; state < states; ++state) {
      const std::string input = inputs_.empty() ? "" : condition(inputs_);
      const std::string output = condition(outputs_);
      const int banned_input = assumed ? dice_.below(4) : -1;
      for (int i = 0; i < (input.empty() ? 1 : 2); ++i) {
        const int banned_output = assumed ? -1 : dice_.below(3);
        for (int o = 0; o < 2; ++o) {
          if (i == banned_input || o == banned_output) continue;
          const std::string also = input.empty() ? "" : (i == 0 ? " && !" : " && ") + input;
          text_ += fmt::format("  s{} -> s{} when {}{}{}\n", state, dice_.below(states),
                               o == 0 ? "!" : "", output, also);
        }
      }
    }
    text_ += "}\n";
  }

  Dice& dice_;
  bool steered_;
  std::string text_;
  std::vector<Declared> inputs_;
  std::vector<Declared> outputs_;
  int statements_ = 0;
};

SpecTexts steered_spec(std::uint64_t seed, bool latched) {
  Dice dice(seed);
  LanguageWriter writer(dice, true);
  const auto inputs = dice.one_of<std::vector<int>>({{}, {1}, {1}, {1}, {1, 1}, {2}});
  for (const int bits : inputs) writer.declare_any(false, bits);
  const auto outputs = dice.one_of<std::vector<int>>({{1, 1}, {1, 1}, {2}, {3}, {2, 1}, {2, 2}});
  for (const int bits : outputs) writer.declare_any(true, bits);
  if (!inputs.empty() && dice.percent(35)) writer.add_assumption();
  if (latched) writer.add_latch();
  if (outputs.size() > 1) writer.join_outputs();
  for (int n = dice.between(1, 2); n > 0; --n) writer.add_rule();
  if (dice.percent(25)) writer.add_variable();
  for (int n = dice.below(3); n > 0; --n) writer.add_preference();
  if (dice.percent(35)) writer.add_priority();
  return {writer.text()};
}

}  // namespace

SpecTexts random_steered_spec(std::uint64_t seed) { return steered_spec(seed, false); }
SpecTexts random_latched_spec(std::uint64_t seed) { return steered_spec(seed, true); }

SpecTexts random_language_spec(std::uint64_t seed) {
  Dice dice(seed);
  LanguageWriter writer(dice);
  const std::vector<int> inputs =
      dice.one_of<std::vector<int>>({{}, {1}, {1}, {1, 1}, {2}, {2, 1}});
  for (const int bits : inputs) writer.declare_any(false, bits);
  for (const int bits : dice.one_of<std::vector<int>>({{1}, {1, 1}, {2}, {3}, {2, 1}, {2, 2}})) {
    writer.declare_any(true, bits);
  }
  if (!inputs.empty() && dice.percent(65)) {
    for (int n = dice.between(1, 2); n > 0; --n) writer.add_assumption();
  }
  for (int n = dice.between(1, 3); n > 0; --n) writer.add_rule();
  return {writer.text()};
}

SpecTexts random_goal_spec(std::uint64_t seed) {
  Dice dice(seed);
  const bool steered = dice.percent(25);
  LanguageWriter writer(dice, steered);
  const auto inputs = dice.one_of<std::vector<int>>({{}, {1}, {1}, {1}, {1, 1}, {2}});
  for (const int bits : inputs) writer.declare_any(false, bits);
  const auto outputs = dice.one_of<std::vector<int>>({{1}, {1, 1}, {2}, {3}, {3}, {2, 1}});
  for (const int bits : outputs) writer.declare_any(true, bits);
  if (!inputs.empty() && dice.percent(30)) writer.add_assumption();
  for (int n = inputs.empty() ? 0 : dice.below(3); n > 0; --n) writer.add_promise();
  for (int n = dice.below(3); n > 0; --n) writer.add_rule();
  for (int n = dice.between(1, 3); n > 0; --n) writer.add_goal();
  if (steered) writer.add_preference();
  return {writer.text()};
}

SpecTexts random_comparison_spec(std::uint64_t seed) {
  Dice dice(seed);
  LanguageWriter writer(dice);
  const bool two_outputs = dice.percent(25);
  const bool is_signed = dice.percent(40);
  for (const bool output : {two_outputs, true}) {
    const int low = is_signed ? dice.between(-16, -9) : dice.between(0, 3);
    writer.declare_integer(output, low, is_signed ? dice.between(5, 15) : dice.between(17, 31));
  }
  const std::string other = two_outputs ? "o1" : "i0";
  writer.add("rule",
             fmt::format(
                 fmt::runtime(dice.one_of<std::string>(
                     {"always o0 <= {0} + {{n}}", "always o0 + {{n}} >= {0}",
                      "never throughout[{{n}}] o0 > {0}", "always o0 < {0} -> next o0 >= {0}",
                      "always {{in}} -> within[{{n}}] o0 == {0}", "always o0 - {0} in -4..{{n}}"})),
                 other));
  if (!two_outputs && dice.percent(40)) writer.add_assumption();
  if (dice.percent(60)) writer.add_rule();
  return {writer.text()};
}

SpecTexts random_wide_language_spec(std::uint64_t seed) {
  Dice dice(seed);
  LanguageWriter writer(dice);
  for (const int bits : dice.one_of<std::vector<int>>({{1, 1, 1, 1, 1, 1, 1}, {3, 2, 1, 1}})) {
    writer.declare_any(false, bits);
  }
  for (const int bits : dice.one_of<std::vector<int>>({{1, 1}, {1, 1, 1}, {2, 1}})) {
    writer.declare_any(true, bits);
  }
  if (dice.percent(60)) writer.add_assumption();
  writer.add("rule", "always {in} && {in2} -> {out}");
  for (int n = dice.between(1, 2); n > 0; --n) writer.add_rule();
  return {writer.text()};
}

}  // namespace shieldsynth::test
