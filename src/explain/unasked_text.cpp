#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/explain/unasked.hpp"
#include "shieldsynth/trace/values.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {
namespace {

/// Of many signals, those that stay 0 are left out. The last answer is `?` where `other` differs.
std::string shown_run_table(const std::vector<Signal>& signals, const ShownRun& run,
                            const Values* other = nullptr) {
  constexpr std::size_t kFewSignals = 8;
  Trace table(run.design.size());
  std::vector<std::size_t> answered;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    const auto is_set = [&](const Values& letter) { return !letter[i].is_zero(); };
    const bool is_open = other != nullptr && (*other)[i] != run.corrected.back()[i];
    if (is_open ||
        !std::ranges::equal(run.design, run.corrected,
                            [&](const auto& a, const auto& b) { return a[i] == b[i]; })) {
      answered.push_back(i);
    } else if (signals.size() > kFewSignals && std::ranges::none_of(run.design, is_set)) {
      continue;
    }
    table.add(signals[i].name, signals[i].type, run.design, i);
  }
  for (const std::size_t i : answered) {
    std::vector<std::string> cells;
    for (const Values& letter : run.corrected)
      cells.push_back(value_text(signals[i].type, letter[i]));
    if (other != nullptr && (*other)[i] != run.corrected.back()[i]) cells.back() = "?";
    table.add_text(signals[i].name + "_safe", std::move(cells));
  }
  return "\n" + table.excerpt();
}

std::string overstep_sentence(const Signal& signal, Unasked::Verdict verdict,
                              const std::string& names) {
  using Verdict = Unasked::Verdict;
  if (signal.type.kind == TypeKind::boolean) {
    const std::string_view state = signal.safe == 0 ? "on" : "off";
    if (verdict == Verdict::changes)
      return fmt::format("The shield can turn {} {} against the design", names, state);
    return fmt::format(
        "The shield can keep {} {} against the design, {} turns it {}", names, state,
        verdict == Verdict::keeps ? "but never" : "and the search could not tell whether it ever",
        state);
  }
  return fmt::format("The shield can send {} as {} its safe value {} the design's{}", names,
                     signal.type.kind == TypeKind::integer ? "a number not between" : "neither",
                     signal.type.kind == TypeKind::integer ? "and" : "nor",
                     verdict == Verdict::keeps ? ", but only by keeping its last value" : "");
}

std::string tie_text(const std::vector<Signal>& signals, const Unasked::Tie& tie, Kind kind) {
  std::vector<std::string> ways;
  for (const Values* way : {&tie.run.corrected.back(), &tie.other}) {
    std::vector<std::string> values;
    for (std::size_t i = 0; i < signals.size(); ++i) {
      if (tie.other[i] == tie.run.corrected.back()[i]) continue;
      values.push_back(signals[i].name + " = " + signals[i].type.wide_text((*way)[i]));
    }
    ways.push_back(printable(listed(values)));
  }
  std::ranges::sort(ways);
  return fmt::format(
      "\nA tie is left to chance{}:\n{}\nIn step {} the shield may send {}, or {}.\n"
      "A safe value, a preference or a priority can settle it.\n",
      kind == Kind::permissive ? "" : ", unless a faster recovery decides it",
      shown_run_table(signals, tie.run, &tie.other), tie.run.design.size(), ways[0], ways[1]);
}

}  // namespace

std::string unasked_text(const Unasked& found, std::span<const Specification* const> alike,
                         Kind kind) {
  const std::vector<Signal>& signals = alike[0]->signals;
  std::vector<std::string> tame;
  std::vector<std::string> open;
  std::string text;
  for (const Unasked::Overstep& overstep : found.oversteps) {
    std::vector<std::string> names;
    for (const Specification* one : alike)
      names.push_back(printable(one->signals[overstep.signal].name));
    if (overstep.run.design.empty()) {
      auto& list = overstep.verdict == Unasked::Verdict::never ? tame : open;
      list.insert(list.end(), names.begin(), names.end());
      continue;
    }
    text += fmt::format("\n{}:\n{}",
                        overstep_sentence(signals[overstep.signal], overstep.verdict, names[0]),
                        shown_run_table(signals, overstep.run));
    if (names.size() > 1)
      text += fmt::format("\nThe same holds for {}.\n", some_listed(std::span(names).subspan(1)));
  }
  if (!tame.empty()) {
    text += fmt::format("\nThe shield changes {} only towards {}.\n", some_listed(tame),
                        tame.size() == 1 ? "its safe value" : "their safe values");
  }
  if (!open.empty()) {
    text +=
        fmt::format("\nThe search could not tell whether the shield changes {} only towards {}.\n",
                    some_listed(open), open.size() == 1 ? "its safe value" : "their safe values");
  }
  if (found.tie.outcome == TraceSearch::Outcome::found) text += tie_text(signals, found.tie, kind);
  if (found.tie.outcome == TraceSearch::Outcome::undecided) {
    std::vector<std::string> outputs;
    for (const Signal& signal : std::span(signals).subspan(alike[0]->input_count()))
      outputs.push_back(printable(signal.name));
    text += fmt::format("\nThe search could not tell whether a tie in {} is left to chance.\n",
                        some_listed(outputs));
  }
  return text;
}

}  // namespace shieldsynth
