#include "shieldsynth/emit/hoa.hpp"

#include <fmt/format.h>

#include <set>

#include "shieldsynth/base/version.hpp"
#include "shieldsynth/emit/guarantee.hpp"
#include "shieldsynth/synth/whole.hpp"

namespace shieldsynth {
namespace {

std::string hoa_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

/// The `AP:` and `controllable-AP:` lines: the signals in order, bit 0 first.
std::string proposition_lines(const Alphabet& alphabet) {
  std::set<std::string> taken;
  for (const Signal& signal : alphabet.signals()) taken.insert(signal.name);
  std::string names;
  std::string outputs;
  std::size_t count = 0;
  for (const Signal& signal : alphabet.signals()) {
    for (unsigned bit = 0; bit < signal.type.width(); ++bit, ++count) {
      std::string name = signal.name;
      if (signal.type.width() > 1) {
        name += fmt::format("[{}]", bit);
        while (!taken.insert(name).second) name += '_';
      }
      names += " " + hoa_string(name);
      if (signal.is_output()) outputs += fmt::format(" {}", count);
    }
  }
  return fmt::format("AP: {}{}\ncontrollable-AP:{}\n", count, names, outputs);
}

class HoaLabels {
 public:
  explicit HoaLabels(const Alphabet& alphabet)
      : alphabet_(alphabet), diagrams_(alphabet.diagrams()) {
    for (const Signal& signal : alphabet.signals()) {
      first_numbers_.push_back(first_numbers_.back() + signal.type.width());
    }
  }

  /// The letters at which `shape` has the leaf `value`.
  std::string operator()(Node shape, Node value) {
    return memoized(labels_, pair_key(shape, value),
                    [&] { return formula(diagrams_.where(shape, value)).text; });
  }
  /// The `Alias:` lines that the labels so far need.
  [[nodiscard]] const std::string& aliases() const { return aliases_; }

 private:
  static constexpr std::size_t kLongestInline = 72;
  struct Formula {
    std::string text;
    bool is_disjunction = false;
  };

  Formula operand(Node node) {
    Formula part = formula(node);
    if (part.text.size() <= kLongestInline) return part;
    Formula alias{fmt::format("@g{}", alias_count_++)};
    aliases_ += fmt::format("Alias: {} {}\n", alias.text, part.text);
    return formulas_[node] = alias;
  }

  std::string guarded(const std::string& literal, Node node) {
    if (node == kTrue) return literal;
    const Formula part = operand(node);
    return literal + "&" + (part.is_disjunction ? "(" + part.text + ")" : part.text);
  }

  Formula formula(Node node) {
    if (is_leaf(node)) return {node == kTrue ? "t" : "f"};
    return memoized(formulas_, node, [&]() -> Formula {
      const auto [signal, bit] = alphabet_.bit_of(diagrams_.variable(node));
      const std::string high = std::to_string(first_numbers_[signal] + bit);
      const std::string low = "!" + high;
      const Node if_low = diagrams_.low(node);
      const Node if_high = diagrams_.high(node);
      if (if_low == kFalse) return {guarded(high, if_high)};
      if (if_high == kFalse) return {guarded(low, if_low)};
      if (if_low == kTrue) return {low + " | " + operand(if_high).text, true};
      if (if_high == kTrue) return {high + " | " + operand(if_low).text, true};
      const std::string first = guarded(low, if_low);
      return {first + " | " + guarded(high, if_high), true};
    });
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  std::vector<unsigned> first_numbers_{0};  ///< By signal: the number of its bit 0.
  HashMap<std::uint32_t, Formula> formulas_;
  HashMap<std::uint64_t, std::string> labels_;
  std::string aliases_;
  std::size_t alias_count_ = 0;
};

}  // namespace

std::string emit_hoa(const Shield& shield, const PortOptions& options, const Context& context) {
  const WholeAutomaton whole = automaton_to_show(shield, context);
  const Alphabet& alphabet = *whole.alphabet;
  const Automaton& automaton = whole.minimal;
  HoaLabels label(alphabet);
  std::string body;
  bool assumes = false;
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    alphabet.context().check(state);
    body += fmt::format("State: {}\n", state);
    const auto targets = automaton.targets(state);
    for (std::size_t edge = 0; edge < targets.size(); ++edge) {
      body += fmt::format("[{}] {}\n", label(automaton.shape(state), edge_leaf(edge)),
                          std::size_t{targets[edge]});
    }
    if (const std::string illegal = label(automaton.shape(state), kIllegal); illegal != "f") {
      body += fmt::format("[{}] {}\n", illegal, automaton.size());
      assumes = true;
    }
  }
  if (assumes) body += fmt::format("State: {0} \"assumption broken\"\n[t] {0}\n", automaton.size());
  std::string comment;
  for (const std::string& line : header_lines(shield))
    comment += (line.empty() ? "" : "   ") + line + "\n";
  return fmt::format(
      "HOA: v1\n/*\n{}*/\nname: {}\ntool: \"shieldsynth\" \"{}\"\nStates: {}\nStart: "
      "0\n{}acc-name: all\n"
      "Acceptance: 0 t\nproperties: trans-labels explicit-labels state-acc deterministic\n{}"
      "--BODY--\n{}--END--\n",
      comment, hoa_string(options.module), version(), automaton.size() + (assumes ? 1 : 0),
      proposition_lines(alphabet), label.aliases(), body);
}

}  // namespace shieldsynth
