#include "part_places.hpp"

#include <string_view>
#include <unordered_map>

#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth {
namespace {

class NameIndex {
 public:
  template <class... Lists>
  explicit NameIndex(const Lists&... lists) {
    (add(lists), ...);
  }

  template <class List>
  [[nodiscard]] std::vector<std::size_t> of(const List& list) const {
    std::vector<std::size_t> found;
    found.reserve(list.size());
    for (const auto& one : list) found.push_back(indices_.at(one.name));
    return found;
  }

 private:
  template <class List>
  void add(const List& list) {
    for (const auto& one : list) indices_.emplace(one.name, count_++);
  }

  std::unordered_map<std::string_view, std::size_t> indices_;
  std::size_t count_ = 0;
};

}  // namespace

std::vector<PartPlaces> places_of_parts(const Shield& shield) {
  const Specification& whole = shield.specification;
  const NameIndex signals(whole.signals, whole.latches);
  const NameIndex rules(whole.rules);
  const NameIndex assumptions(whole.assumptions);
  const NameIndex goals(whole.goals);
  const NameIndex preferences(whole.preferences);
  const std::vector<std::size_t> models = models_of(shield.parts, &ShieldPart::specification);
  std::vector<PartPlaces> places;
  for (const ShieldPart& part : shield.parts) {
    const Specification& own = part.specification;
    places.push_back({signals.of(own.signals), rules.of(own.rules), assumptions.of(own.assumptions),
                      goals.of(own.goals), preferences.of(own.preferences), models[places.size()]});
  }
  return places;
}

}  // namespace shieldsynth
