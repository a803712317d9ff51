// Jobs from text, and their reports as JSON.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth::test {

inline Job job_for(const std::vector<std::string>& texts, Engine engine = Engine::automatic) {
  Job job{.engine = engine};
  for (const std::string& text : texts)
    job.texts.push_back({fmt::format("spec{}", job.texts.size() + 1), text});
  return job;
}

inline nlohmann::json json_of(const Report& report) {
  return nlohmann::json::parse(report_json(report));
}

/// The messages of the diagnostics, one to a line.
inline std::string messages_of(const Report& report) {
  std::string text;
  for (const Diagnostic& one : report.diagnostics) text += one.message + "\n";
  return text;
}

/// Half-bridges that share only the input `trip`.
inline std::string bridges(int count, const std::string& attributes = "") {
  std::string text = "input trip\n";
  for (int i = 0; i < count; ++i) {
    text += fmt::format(R"(output hi{0} {1}
output lo{0} {1}
rule shoot{0}: never hi{0} && lo{0}
rule off{0}: always trip -> !hi{0} && !lo{0}
rule dead{0}: always fell(hi{0}) -> throughout[199] !lo{0}
rule pulse{0}: always rose(hi{0}) -> (throughout[99] hi{0}) || (hi{0} until[99] trip)
)",
                        i, attributes);
  }
  return text;
}

}  // namespace shieldsynth::test
