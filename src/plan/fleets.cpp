#include "shieldsynth/plan/fleets.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

bool has_separation(const Specification& specification) {
  return std::ranges::any_of(specification.rules, is_separation);
}

Unyoked unyoked(const Specification& specification, const std::function<bool(const Rule&)>& taken) {
  Unyoked result{specification, {.kind = specification.kind, .sources = specification.sources}};
  result.alone.rules.clear();
  std::set<std::string_view> vehicles;
  for (const Rule& rule : specification.rules) {
    const bool goes = is_separation(rule) && taken(rule);
    (goes ? result.apart : result.alone).rules.push_back(rule);
    if (goes) vehicles.insert(rule.vehicles.begin(), rule.vehicles.end());
  }
  for (const Signal& signal : specification.signals) {
    if (vehicles.contains(signal.name)) result.apart.signals.push_back(signal);
  }
  return result;
}

Fleet fleet_of(const Specification& part) {
  Fleet fleet;
  std::map<std::string_view, std::size_t> indices;
  for (const Rule& rule : part.rules) {
    std::vector<std::size_t> listed;
    for (const std::string& name : rule.vehicles) {
      const auto [known, is_new] = indices.emplace(name, indices.size());
      if (is_new) fleet.vehicles.push_back(name);
      for (const std::size_t other : listed)
        fleet.pairs.emplace_back(std::minmax(other, known->second));
      listed.push_back(known->second);
    }
  }
  sort_unique(fleet.pairs);
  return fleet;
}

double joint_places(const Specification& part) {
  double places = 1;
  for (const Signal& signal : part.signals) {
    if (signal.is_output() && signal.type.map)
      places *= static_cast<double>(signal.type.names.size());
  }
  return places;
}

}  // namespace shieldsynth
