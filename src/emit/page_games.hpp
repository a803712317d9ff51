// Which games of a part's rules are solved for the page.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth {

/// The rules of a part that are in force: those that are in every game, and the written ones.
struct RulesInForce {
  RuleIndices base;
  RuleIndices written;
};

/// All of the part's rules, or with `only` those that it names.
RulesInForce rules_in_force(const Specification& part, const std::set<std::string>* only);

/// Offers sets of written rules to `solve`, the smallest first, from the empty one on. Each is an
/// earlier set that was solved, with one later rule.
void for_each_game(const RuleIndices& written,
                   const std::function<bool(const RuleIndices&)>& solve);

}  // namespace shieldsynth
