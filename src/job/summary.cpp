#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/guarantee.hpp"

namespace shieldsynth {
namespace {

/// A shield can keep its rules by never acting, which is seldom what they were written for.
std::string constant_outputs(const Shield& shield) {
  const std::vector<Signal>& signals = shield.specification.signals;
  std::vector<std::string> names;
  for (std::size_t i = shield.circuit.input_count; i < signals.size(); ++i) {
    if (shield.circuit.module.constant(shield.circuit.corrected[i]) != nullptr)
      names.push_back(signals[i].name);
  }
  if (names.empty()) return "";
  return fmt::format("The rules leave {} only one value; 'shieldsynth check' may tell why.\n",
                     printable(listed(names)));
}

std::string lone_harness(const Job& job) {
  const auto writes = [&](std::string_view format) {
    return std::ranges::any_of(job.outputs, [&](const OutputRequest& output) {
      return equal_ignoring_case(output.format, format);
    });
  };
  if (!writes("sv") || writes("v")) return "";
  return "The .sv file holds assertions about the shield. For the shield itself, add -o NAME.v.\n";
}

std::string part_line(const Report::Part& part, Kind kind) {
  std::vector<std::string> kept = part.rules;
  kept.insert(kept.end(), part.goals.begin(), part.goals.end());
  std::string line = fmt::format(
      "  {}: {}, {} engine", part.outputs.empty() ? "no output" : some_listed(part.outputs),
      kept.empty() ? "no rule" : some_listed(kept), engine_name(part.engine));
  if (part.states) line += ", " + counted(*part.states, "state");
  if (kind != Kind::permissive && part.engine == Engine::explicit_states) {
    line += part.k ? fmt::format(", k = {}", *part.k) : ", no bound on a recovery";
  }
  if (part.l) line += fmt::format(", l = {}", *part.l);
  return printable(line) + ".\n";
}

std::string parts_text(const Shield& shield, const Job& job, const Report& report) {
  constexpr std::size_t kMostLines = 12;
  if (report.parts.size() < 2) return "";
  std::string text = fmt::format("It has {}", counted(report.parts.size(), "part"));
  if (shield.kind != Kind::permissive && !job.split && !shield.specification.split) {
    text +=
        fmt::format(", since the whole has more than {} states or is too wide for one automaton",
                    kMostUnsplitStates);
  }
  text += ":\n";
  for (const Report::Part& part :
       std::span(report.parts).first(std::min(kMostLines, report.parts.size()))) {
    text += part_line(part, shield.kind);
  }
  if (report.parts.size() > kMostLines) {
    text += fmt::format("  The report lists the other {}.\n", report.parts.size() - kMostLines);
  }
  return text;
}

}  // namespace

std::string summary_of(const Shield& shield, const Job& job, const Report& report) {
  std::string text = fmt::format(
      "Built {} {} shield: ", shield.kind == Kind::admissible ? "an" : "a", kind_name(shield.kind));
  if (report.states) text += counted(*report.states, "state") + ", ";
  text +=
      counted(report.circuit ? report.circuit->registers : shield.circuit.module.register_bits(),
              "register");
  if (report.circuit && report.circuit->gates)
    text += ", " + counted(*report.circuit->gates, "gate");
  text += ".\n";
  for (const std::string& sentence : guarantee(shield)) text += "  " + printable(sentence) + "\n";
  return text + parts_text(shield, job, report) + constant_outputs(shield) + lone_harness(job);
}

}  // namespace shieldsynth
