// From the files of the language to their signals and rules.
#pragma once

#include <span>

#include "../draft.hpp"

namespace shieldsynth {

namespace language {
class Predicates;
}

struct LanguageDrafts {
  std::vector<Draft> files;
  SharedDraft shared;
};

/// A draft for each source; the sources share their names, and must outlive the drafts. `foreign`
/// holds the signals of files in other formats, and `parameters` the defines that they have taken.
/// The drafts of the files of `predicates` follow the others.
/// Throws one `Error` with all the errors found.
LanguageDrafts read_language(std::span<const Source* const> sources,
                             std::span<const Signal> foreign,
                             std::span<const std::string> parameters,
                             language::Predicates& predicates, const LoadOptions& options,
                             const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
