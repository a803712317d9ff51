#include "dfa_reader.hpp"

#include <filesystem>

#include "shieldsynth/spec/dfa_file.hpp"

namespace shieldsynth {
Draft read_dfa(const Source& source, const LoadOptions& options, const Context& context,
               Diagnostics& warnings) {
  const auto file = std::make_shared<const DfaFile>(parse_dfa(source, context, warnings));
  for (const std::string_view text : file->predicates) {
    if (text.empty() || options.predicates) continue;
    warnings.push_back({Severity::warning, source.locate(text),
                        "text after a signal's name is ignored: the shield is Boolean; give "
                        "--predicates to read it as a condition on real signals"});
    break;
  }
  const std::filesystem::path path = source.name;
  RuleDraft draft;
  draft.rule.name = path.stem().string();
  draft.rule.text = "the automaton in " + path.filename().string();
  draft.rule.where = file->unsafe[0] ? file->initial : file->header;
  draft.rule.body = std::make_shared<const RuleBody>(DfaRule{&source, options.overlap, file});
  return {file->signals, {std::move(draft)}};
}

}  // namespace shieldsynth
