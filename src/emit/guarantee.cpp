#include "shieldsynth/emit/guarantee.hpp"

#include <fmt/format.h>

#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

template <class Statement>
std::string names_of(const std::vector<Statement>& rules) {
  std::vector<std::string> names;
  names.reserve(rules.size());
  for (const Statement& rule : rules) names.push_back(rule.name);
  return some_listed(names);
}

std::vector<std::string> recovery_sentences(const Shield& shield) {
  if (shield.is_pairwise()) {
    return {
        "It changes only commands that are wrong. Vehicles in dispute are served in order, each "
        "with the free waypoint nearest its command."};
  }
  if (!shield.specification.goals.empty()) {
    return {goal_sentence(shield.specification),
            "It changes an output only if that is wrong, or to serve a goal that has waited for "
            "longer than its patience."};
  }
  if (shield.kind == Kind::permissive) {
    return {is_steered(shield.specification)
                ? "It changes only outputs that are wrong."
                : "It changes only outputs that are wrong, each to the nearest one that is not."};
  }
  std::vector<std::string> sentences{
      shield.parts.size() > 1
          ? "Each part recovers on its own, and changes nothing until its own first wrong output."
          : "It changes nothing until the design's first wrong output."};
  if (shield.k) {
    sentences.push_back(fmt::format(
        "After a misstep it hands control back within {}, counting the misstep's own (k = {}).",
        counted(*shield.k, "step"), *shield.k));
  } else {
    sentences.emplace_back(
        "After a misstep it hands control back as soon as it can; no bound holds for every "
        "design.");
  }
  if (shield.l && (!shield.k || *shield.l < *shield.k)) {
    sentences.push_back(fmt::format(
        "Where design and environment help, a recovery that can end takes at most {} (l = {}).",
        counted(*shield.l, "step"), *shield.l));
  }
  if (shield.kind == Kind::k_stabilizing && shield.k > 1U) {
    sentences.push_back(fmt::format(
        "A misstep during a recovery puts it in fail-safe mode until reset{}: still safe, but with "
        "no bound.",
        shield.circuit.restart ? " or a restart" : ""));
  }
  return sentences;
}

std::vector<std::string> steering_sentences(const Specification& specification) {
  std::vector<std::string> sentences;
  const auto say = [&](fmt::format_string<std::string> sentence,
                       const std::vector<std::string>& names) {
    if (!names.empty()) sentences.push_back(fmt::format(sentence, some_listed(names)));
  };
  std::vector<std::string> preferences;
  for (const Preference& one : specification.preferences) preferences.push_back(one.name);
  say("A correction follows {}, unless the rules leave no such output.", preferences);
  std::vector<std::string> safe;
  for (const Signal& signal : specification.signals) {
    if (signal.safe) safe.push_back(signal.name);
  }
  say("It moves {} only towards the safe value, unless the rules leave no such output.", safe);
  say("It changes as little as it can of {}, in that order.", specification.priority);
  return sentences;
}

}  // namespace

std::string goal_sentence(const Specification& specification) {
  std::vector<std::string> kept;
  for (const Rule& assumption : specification.assumptions) kept.push_back(assumption.name);
  for (const Goal& promise : specification.promises) kept.push_back(promise.name);
  const bool is_one = specification.goals.size() == 1;
  return fmt::format("The goal{} {} {} met again and again, whatever the design does{}.",
                     is_one ? "" : "s", names_of(specification.goals), is_one ? "is" : "are",
                     kept.empty() ? "" : ", if the environment keeps " + some_listed(kept));
}

std::vector<std::string> guarantee(const Shield& shield) {
  const Specification& specification = shield.specification;
  const bool assumes = !specification.assumptions.empty();
  std::vector<std::string> sentences{
      specification.rules.empty()
          ? specification.goals.empty() ? "There are no rules, so every output is safe."
                                        : "There are no rules."
          : fmt::format("Its outputs never break {}, whatever the design does{}.",
                        names_of(specification.rules),
                        assumes
                            ? ", while the environment keeps " + names_of(specification.assumptions)
                            : "")};
  for (std::string& sentence : recovery_sentences(shield)) sentences.push_back(std::move(sentence));
  for (std::string& sentence : steering_sentences(specification))
    sentences.push_back(std::move(sentence));
  if (assumes) {
    sentences.push_back(fmt::format("From a broken assumption until {}, it keeps {}.",
                                    specification.resume ? "a restart succeeds" : "reset",
                                    shield.fallback.empty()
                                        ? "no rule"
                                        : "only the fallback rules: " + listed(shield.fallback)));
    if (specification.resume) {
      sentences.emplace_back(
          "It tries a restart in that very step, and in each step after one that fails. The "
          "deadlines and holds of the other rules then lapse. While restarts fail, it may overrule "
          "the design to bring one nearer.");
    }
  }
  return sentences;
}

}  // namespace shieldsynth
