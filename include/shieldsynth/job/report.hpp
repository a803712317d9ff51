// The outcome of a run, for programs as JSON and for people as a summary.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "shieldsynth/explain/simulator.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct Report {
  struct SignalBits {
    std::size_t inputs = 0;
    std::size_t outputs = 0;
  };
  struct CircuitSize {
    std::size_t registers = 0;
    std::optional<std::size_t> gates;  ///< None where the shield searches a map.
  };
  struct Part {
    std::vector<std::string> outputs;
    std::vector<std::string> rules;
    Engine engine = Engine::explicit_states;
    std::optional<std::size_t> states;  ///< None with the symbolic engine.
    std::optional<unsigned> k;
    std::optional<unsigned> l;
    std::vector<std::string> goals;
  };
  struct Failure {
    std::string property;
    std::vector<std::string> rules;
    std::size_t steps = 0;
    std::optional<std::size_t> loop_start;  ///< An index of a step.
  };

  Status status = Status::ok;
  Kind kind = Kind::admissible;
  std::vector<std::string> files;  ///< All that were read, maps included.
  // Each is there once the run has got that far.
  std::optional<SignalBits> bits;
  std::vector<Part> parts;
  std::optional<std::size_t> states;  ///< Of the whole. None also where they are too many to count.
  std::optional<Figures> figures;  ///< The parts' greatest `k` and `l`, and the sums of the rest.
  std::optional<CircuitSize> circuit;
  std::optional<std::vector<std::string>> fallback;
  std::optional<std::vector<std::string>> conflict;
  std::optional<Failure> refutation;
  std::optional<SimulationCounts> simulation;
  bool verified = false;

  std::string summary;  ///< Lines for a person: the guarantee, or why there is none.
  Diagnostics diagnostics;
  double seconds = 0;
  std::vector<std::pair<std::string, double>> stage_seconds;
};

/// Runs `work`, turns whatever it throws into the report's status and diagnostics, and records the
/// times.
void run_reported(Report& report, const Context& context, const std::function<void()>& work);

std::string report_json(const Report& report);

}  // namespace shieldsynth
