#include "arrays.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string_view Arrays::add(std::string_view array, const std::string& index, Span place) {
  Array& known = arrays_.try_emplace(array, Array{place}).first->second;
  const auto [entry, added] = known.names.try_emplace(index, fmt::format("{}_{}", array, index));
  if (added) known.in_order.emplace_back(entry->second);
  known.has_named_indices |= index.find_first_not_of("0123456789") != std::string::npos;
  return entry->second;
}

std::string_view Arrays::element(std::string_view array, const std::string& index,
                                 Span place) const {
  const Array& known = arrays_.at(array);
  if (const auto found = known.names.find(index); found != known.names.end()) return found->second;
  const auto index_of = [&](std::string_view name) {
    return printable(name.substr(array.size() + 1));
  };
  reporter_.fail(
      place, fmt::format("{} has no element {}; its first is {}, and its last {}", in_quotes(array),
                         printable(index), index_of(known.in_order.front()),
                         index_of(known.in_order.back())));
}

std::vector<std::string_view> Arrays::names() const {
  std::vector<std::string_view> all;
  all.reserve(arrays_.size());
  for (const auto& entry : arrays_) all.push_back(entry.first);
  return all;
}

std::vector<std::string_view> Arrays::signals(std::string_view name) const {
  if (!contains(name)) return {name};
  std::vector<std::string_view> all;
  for (const std::string_view element : arrays_.at(name).in_order) {
    const std::vector<std::string_view> more = signals(element);
    all.insert(all.end(), more.begin(), more.end());
  }
  return all;
}

}  // namespace shieldsynth::language
