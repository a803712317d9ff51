#include "shieldsynth/explain/no_bound.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {
namespace {

std::string recovery_table(const Alphabet& alphabet, const SlowRecovery& run) {
  std::vector<Letter> design;
  std::vector<Letter> corrected;
  std::vector<std::string> notes;
  for (const SlowRecovery::Step& step : run.steps) {
    const bool loops = run.loop_start && design.size() >= *run.loop_start;
    notes.push_back(fmt::format("{}{}",
                                step.misstep      ? "misstep"
                                : step.recovering ? "recovering"
                                                  : "",
                                loops ? " (loop)" : ""));
    design.push_back(step.design);
    corrected.push_back(step.corrected);
  }
  Trace table(alphabet.signals(), design);
  for (std::size_t index = alphabet.input_count(); index < alphabet.signals().size(); ++index) {
    const Signal& signal = alphabet.signals()[index];
    table.add(signal.name + "_safe", signal.type, corrected, index);
  }
  table.add_text("", std::move(notes));
  return table.excerpt();
}

std::string missed_bound(const ExplicitOptions& options, std::optional<unsigned> k) {
  const bool stabilizing = options.kind == Kind::k_stabilizing;
  if (k) {
    return fmt::format(
        "{} is {}, and --max-k is {}",
        stabilizing ? "the least k of a k-stabilizing shield" : "the admissible shield's k", *k,
        options.max_k.value_or(0));
  }
  if (stabilizing) return "there is no k-stabilizing shield, for any k";
  return fmt::format("the admissible shield's recovery is unbounded, and --max-k is {}",
                     options.max_k.value_or(0));
}

}  // namespace

std::string no_bound_text(const RuleAutomata& specification, const ExplicitOptions& options,
                          const ExplicitSynthesis& synthesis) {
  const SlowRecovery& run = synthesis.slow_recovery;
  const std::optional<unsigned> k = synthesis.figures.k;
  std::string text = fmt::format("No bound: {}.\n\n", missed_bound(options, k));
  if (k) {
    text += fmt::format("This design forces a recovery of {}:\n\n", counted(*k, "step"));
  } else {
    text +=
        fmt::format("This design keeps {} from ever recovering:\n\n",
                    options.kind == Kind::admissible ? "the shield" : "even the admissible shield");
  }
  text += recovery_table(*specification.alphabet, run);
  if (!run.loop_start) return text;
  const std::size_t first = *run.loop_start + 1;
  return text + fmt::format("\n{} can repeat for ever, with no further misstep.\n",
                            first == run.steps.size()
                                ? fmt::format("Step {}", first)
                                : fmt::format("Steps {} to {}", first, run.steps.size()));
}

std::string alternatives_text(const RuleAutomata& specification, const ExplicitOptions& options,
                              const ExplicitSynthesis& synthesis) {
  std::string text = "\nWhat would do:\n";
  const auto offer = [&](const std::string& flags, std::string_view gives) {
    text += fmt::format("  {:<34}  {}\n", flags, gives);
  };
  const std::optional<unsigned> k = synthesis.figures.k;
  if (options.kind == Kind::admissible) {
    const std::optional<unsigned> least =
        synthesize_explicitly(
            specification,
            {.kind = Kind::k_stabilizing, .max_k = options.max_k, .status_flags = false})
            .figures.k;
    if (least && least != k) {
      offer(fmt::format("--kind k-stabilizing --max-k {}", *least),
            "as long as no misstep comes during a recovery");
    }
  }
  if (k)
    offer(fmt::format("--kind {} --max-k {}", kind_name(options.kind), *k),
          "this kind's own bound");
  if (!k || options.kind != Kind::admissible) {
    offer(options.max_k ? "--kind admissible, and no --max-k" : "--kind admissible",
          "recovers as soon as the design lets it");
  }
  offer(options.max_k ? "--kind permissive, and no --max-k" : "--kind permissive",
        "for a design that sees the corrected outputs");
  return text;
}

}  // namespace shieldsynth
