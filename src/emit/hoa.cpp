#include "shieldsynth/emit/hoa.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "header_comment.hpp"
#include "shieldsynth/base/version.hpp"
#include "shieldsynth/signals/real_conditions.hpp"
#include "shieldsynth/signals/reals.hpp"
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

/// The signals in order, bit 0 first. A `real` has a proposition for each comparison, and an alias
/// for each bit of the code that those give.
class HoaPropositions {
 public:
  explicit HoaPropositions(const Alphabet& alphabet) {
    for (const Signal& signal : alphabet.signals()) taken_.insert(signal.name);
    for (const Signal& signal : alphabet.signals()) {
      atoms_.emplace_back();
      if (is_cut_into_cases(signal.type)) {
        add_real(signal);
        continue;
      }
      for (unsigned bit = 0; bit < signal.type.width(); ++bit) {
        atoms_.back().push_back(add(signal.type.width() > 1
                                        ? untaken(fmt::format("{}[{}]", signal.name, bit))
                                        : signal.name,
                                    signal));
      }
    }
  }

  /// What stands for a bit of a signal in a label.
  [[nodiscard]] const std::string& atom(SignalBit read) const {
    return atoms_[read.signal][read.bit];
  }
  [[nodiscard]] std::string lines() const {
    return fmt::format("AP: {}{}\ncontrollable-AP:{}\n", count_, names_, outputs_);
  }
  [[nodiscard]] const std::string& aliases() const { return aliases_; }

 private:
  std::string untaken(std::string name) {
    while (!taken_.insert(name).second) name += '_';
    return name;
  }

  std::string add(const std::string& name, const Signal& signal) {
    names_ += " " + hoa_string(name);
    if (signal.is_output()) outputs_ += fmt::format(" {}", count_);
    return std::to_string(count_++);
  }

  void add_real(const Signal& signal) {
    const std::vector<RealQuestion> questions = questions_of(signal);
    std::map<std::string, std::string> numbers;
    for (const RealQuestion& question : questions) {
      if (!numbers.contains(question.text))
        numbers[question.text] = add(untaken(question.text), signal);
    }
    for (unsigned bit = 0; bit < signal.type.width(); ++bit) {
      std::vector<std::string> made(questions.size());
      const auto at = [&](std::int64_t node) -> std::string {
        if (node >= 0) return made[static_cast<std::size_t>(node)];
        return ((static_cast<std::uint64_t>(-1 - node) >> bit) & 1U) != 0 ? "t" : "f";
      };
      for (std::size_t node = questions.size(); node-- > 0;) {
        const std::string yes = at(questions[node].yes);
        made[node] = at(questions[node].no);
        if (yes == made[node]) continue;
        aliases_ += fmt::format("Alias: @c{0} {1}&{2} | !{1}&{3}\n", alias_count_,
                                numbers.at(questions[node].text), yes, made[node]);
        made[node] = fmt::format("@c{}", alias_count_++);
      }
      atoms_.back().push_back(at(questions.empty() ? -1 : 0));
    }
  }

  std::set<std::string> taken_;
  std::vector<std::vector<std::string>> atoms_;
  std::string names_;
  std::string outputs_;
  std::string aliases_;
  std::size_t count_ = 0;
  std::size_t alias_count_ = 0;
};

class HoaLabels {
 public:
  HoaLabels(const Alphabet& alphabet, const HoaPropositions& propositions)
      : alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        propositions_(propositions),
        aliases_(propositions.aliases()) {}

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
      const std::string& high = propositions_.atom(alphabet_.bit_of(diagrams_.variable(node)));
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
  const HoaPropositions& propositions_;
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
  const HoaPropositions propositions(alphabet);
  HoaLabels label(alphabet, propositions);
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
      propositions.lines(), label.aliases(), body);
}

}  // namespace shieldsynth
