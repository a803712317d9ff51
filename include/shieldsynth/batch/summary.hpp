// The results of a batch, for people, scripts, spreadsheets and CI systems.
#pragma once

#include <string>

#include "shieldsynth/batch/outcome.hpp"

namespace shieldsynth {

/// A row for each job, and a last line that counts them.
std::string summary_table(const BatchOutcome& batch);

std::string summary_json(const BatchOutcome& batch);

/// No cell is a formula to a spreadsheet.
std::string summary_csv(const BatchOutcome& batch);

/// One test case for each job. What XML cannot hold becomes a question mark.
std::string junit_xml(const BatchOutcome& batch);

}  // namespace shieldsynth
