#include "shieldsynth/base/kind.hpp"

#include <algorithm>
#include <array>

namespace shieldsynth {
namespace {

constexpr std::array<std::string_view, kEveryKind.size()> kKindNames = {
    "admissible", "k-stabilizing", "permissive"};

}  // namespace

std::string_view kind_name(Kind kind) { return kKindNames.at(static_cast<std::size_t>(kind)); }

std::optional<Kind> parse_kind(std::string_view name) {
  const auto* found = std::ranges::find(kKindNames, name);
  if (found == kKindNames.end()) return std::nullopt;
  return static_cast<Kind>(found - kKindNames.begin());
}

}  // namespace shieldsynth
