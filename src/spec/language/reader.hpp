// From the files of the language to their signals and rules.
#pragma once

#include <span>

#include "../draft.hpp"

namespace shieldsynth {

struct LanguageDrafts {
  std::vector<Draft> files;
  SharedDraft shared;
};

/// A draft for each source; the sources share their names, and must outlive the drafts. `foreign`
/// holds the signals of files in other formats, and `parameters` the defines that they have taken.
/// Throws one `Error` with all the errors found.
LanguageDrafts read_language(std::span<const Source* const> sources,
                             std::span<const Signal> foreign,
                             std::span<const std::string> parameters, const LoadOptions& options,
                             const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
