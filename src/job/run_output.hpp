// One output file of a simulation, written as the steps come.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "shieldsynth/explain/simulator.hpp"
#include "shieldsynth/job/job.hpp"
#include "shieldsynth/trace/reader.hpp"

namespace shieldsynth {

class RunOutput {
 public:
  virtual ~RunOutput() = default;
  /// `row` is the trace's own row, for its extra columns.
  virtual void write(const SimulatedStep& step, CsvReader::Row row) = 0;
  virtual OutputFile finish(const SimulationCounts& counts) = 0;
};

/// Throws `Status::error` unless a simulation can be written in this format.
void check_run_format(const std::string& format);

/// `given` are the trace's columns. The shield must outlive the output.
std::unique_ptr<RunOutput> open_run_output(const OutputRequest& request, const Shield& shield,
                                           const std::vector<TraceReader::Column>& given,
                                           const std::string& suffix, const Context& context);

}  // namespace shieldsynth
