#include "map_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth::language {
namespace {

std::uint64_t key_of_leg(const Map& map, Leg leg) {
  return leg.from * static_cast<std::uint64_t>(MapTables::stride(map)) + leg.to;
}

std::uint32_t checked_metres(std::int64_t metres, Span place, const Reporter& reporter) {
  if (metres < kNoWay) return static_cast<std::uint32_t>(metres);
  reporter.refuse(place,
                  fmt::format("a way of {} metres is past the limit of {}", metres, kNoWay - 1));
}

}  // namespace

Integer MapTables::stride(const Map& map) { return std::bit_ceil(map.waypoints.size()); }

template <class Fill>
const MapTables::Table& MapTables::table(const Map& map, const std::string& about,
                                         const Fill& fill) {
  const auto [entry, added] = tables_.try_emplace({&map, about});
  Table& kept = entry->second;
  if (!added) return kept;
  SparseTable made{.about = fmt::format("{}, on the map {}", about, map.name)};
  fill([&](std::uint64_t key, std::uint32_t value) {
    if (value != 0) made.entries.emplace_back(key, value);
    kept.greatest = std::max(kept.greatest, value);
  });
  kept.entries = std::make_shared<const SparseTable>(std::move(made));
  return kept;
}

const MapTables::Table& MapTables::lengths(const Map& map, Span place, const Reporter& reporter) {
  return table(map, "the length of a leg", [&](const auto& add) {
    for (const Leg leg : all_legs(map)) {
      add(key_of_leg(map, leg), checked_metres(leg_length(map, leg.from, leg.to), place, reporter));
    }
  });
}

const MapTables::Table& MapTables::crossings(const Map& map, const Zone& zone) {
  return table(map, "whether a leg cuts through " + zone.name, [&](const auto& add) {
    for (const Leg leg : zone.crossings) add(key_of_leg(map, leg), 1);
  });
}

const MapTables::Table& MapTables::distances(const Map& map, std::span<const Code> targets,
                                             const std::string& about, Span place,
                                             const Reporter& reporter) {
  return table(map, "the distance to " + about, [&](const auto& add) {
    std::uint64_t code = 0;
    for (const std::optional<std::int64_t> metres : distances_to(map, targets)) {
      add(code++, metres ? checked_metres(*metres, place, reporter) : kNoWay);
    }
  });
}

}  // namespace shieldsynth::language
