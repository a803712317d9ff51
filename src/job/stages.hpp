// The stages that several commands share. Each notes what it finds in the report.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

/// Also settles the report's kind.
Specification load_reported(const Job& job, const Context& context, Report& report);

/// The job's options, for the kind in the report.
SynthesisOptions options_of(const Job& job, const Report& report);

/// With no shield, the report has the status and the explanation.
std::optional<Shield> synthesize_reported(const Specification& specification,
                                          const SynthesisOptions& options, const Job& job,
                                          const Context& context, Report& report);

/// A part's outputs and rules.
Report::Part described(const Specification& part, Engine engine);

/// Sets the status `unrealizable`, the conflict, and the play in the summary.
void report_conflict(const FailedPart& failed, Engine asked, const Context& context,
                     Report& report);

/// Warns if the part's goals rest on promises that its own outputs can break.
void check_promises(const Specification& part, Engine asked, const Context& context,
                    Report& report);

/// Whether its signals are so few and small that automata are worth a try within a budget.
bool is_narrow(const Specification& specification);

/// Runs work that adds to a verdict already reached. A limit met in it does not undo that verdict,
/// and becomes a warning that `what` is missing.
void within_limits(std::string_view what, Report& report, const std::function<void()>& work);

}  // namespace shieldsynth
