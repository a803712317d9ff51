#include "support/specs.hpp"

namespace shieldsynth::test {

Specification parse(const std::vector<std::string>& texts, const LoadOptions& options) {
  std::vector<Source> sources;
  sources.reserve(texts.size());
  for (const std::string& text : texts) {
    sources.push_back(decode_source("spec" + std::to_string(sources.size() + 1), text));
  }
  Diagnostics warnings;
  return parse_specification(sources, options, Context(), warnings);
}

Specification load(const std::vector<std::string>& paths, const LoadOptions& options) {
  Diagnostics warnings;
  return load_specification(paths, options, Context(), warnings);
}

Shield shield_of(const Specification& specification, Kind kind) {
  return synthesize(specification, {.kind = kind}).shield.value();
}

std::optional<Shield> shield_if_any(const Specification& specification, Kind kind) {
  try {
    return synthesize(specification, {.kind = kind}).shield;
  } catch (const Error& error) {
    if (error.status() != Status::error) throw;
    return std::nullopt;
  }
}

}  // namespace shieldsynth::test
