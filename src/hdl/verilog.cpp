#include "shieldsynth/hdl/verilog.hpp"

#include <algorithm>
#include <vector>

#include "design.hpp"
#include "design_aiger.hpp"
#include "directives.hpp"
#include "preparation.hpp"
#include "scheduling.hpp"
#include "shieldsynth/base/text.hpp"
#include "yosys.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::size_t kMaxHazardsShown = 20;

template <class Locate>
void warn_of(const std::vector<Hazard>& hazards, Locate locate, Diagnostics& warnings) {
  for (std::size_t n = 0; n < std::min(hazards.size(), kMaxHazardsShown); ++n) {
    warnings.push_back({Severity::warning, locate(hazards[n].at), hazards[n].message});
  }
  if (hazards.size() <= kMaxHazardsShown) return;
  warnings.push_back(
      {Severity::note, {}, "and " + counted(hazards.size() - kMaxHazardsShown, "more such place")});
}

void warn_of_directives(const Source& source, const Tokens& tokens, Diagnostics& warnings) {
  warn_of(
      directive_hazards(tokens), [&](std::string_view at) { return source.locate(at); }, warnings);
}

YosysRun parse(const Source& source, const VerilogOptions& options, const Context& context,
               Diagnostics& warnings) {
  std::string text;
  {
    const Tokens tokens(source.text);
    warn_of_directives(source, tokens, warnings);
    text = prepared_for_yosys(source.text, tokens);
  }
  YosysRun run(source, text, options.module, Reading::synthesis, context);
  for (const auto& [name, file] : run.included())
    warn_of_directives(file, Tokens(file.text), warnings);
  return run;
}

}  // namespace

std::string verilog_as_aiger(const Source& source, const VerilogOptions& options,
                             const Context& context, Diagnostics& warnings) {
  const YosysRun run = parse(source, options, context, warnings);
  try {
    const Design design = read_design(run.rtlil(), options.clock, context);
    std::string aiger = shield_aiger(design, options);
    warn_of(
        scheduling_hazards(Tokens(run.preprocessed()), options.module, design),
        [&](std::string_view at) { return run.locate_preprocessed(at); }, warnings);
    return aiger;
  } catch (const Flaw& flaw) {
    throw Error(Status::error, flaw.message, run.locate(flaw.place));
  }
}

}  // namespace shieldsynth::hdl
