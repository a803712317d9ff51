#include "shieldsynth/batch/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shieldsynth {

std::size_t BatchOutcome::failures() const {
  const auto failed = [](const JobOutcome& job) { return !job.problems.empty(); };
  return static_cast<std::size_t>(std::ranges::count_if(jobs, failed)) + gone.size();
}

std::string_view status_text(const JobOutcome& outcome) {
  return outcome.status ? status_name(*outcome.status) : "missing";
}

std::string figure_text(const Figure& figure) { return figure ? std::to_string(*figure) : "null"; }

void compare_with_expectation(const Expectation& expect, JobOutcome& outcome) {
  if (outcome.status != expect.status) {
    outcome.problems.push_back(
        fmt::format("status is {}, expected {}", status_text(outcome), status_name(expect.status)));
    return;
  }
  const auto compare = [&](const char* name, const std::optional<Figure>& wanted, Figure got) {
    if (!wanted || *wanted == got) return;
    outcome.problems.push_back(
        fmt::format("{} is {}, expected {}", name, figure_text(got), figure_text(*wanted)));
  };
  compare("states", expect.states, outcome.states);
  compare("k", expect.k, outcome.k);
  compare("l", expect.l, outcome.l);
}

}  // namespace shieldsynth
