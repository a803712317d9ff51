// The stages that several commands share. Each notes what it finds in the report.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "shieldsynth/job/job.hpp"

namespace shieldsynth {

RuleAutomata load_reported(const Job& job, const Context& context, Report& report);

/// With no shield, the report has the status and the explanation.
std::optional<ExplicitShield> synthesize_reported(const RuleAutomata& specification,
                                                  const ExplicitOptions& options, Report& report);

/// Sets the status `unrealizable`, the conflict, and the play in the summary.
void report_conflict(const RuleAutomata& specification, Report& report);

/// Runs work that adds to a verdict already reached. A limit met in it does not undo that verdict,
/// and becomes a warning that `what` is missing.
void within_limits(std::string_view what, Report& report, const std::function<void()>& work);

}  // namespace shieldsynth
