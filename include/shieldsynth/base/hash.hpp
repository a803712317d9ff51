// Hash maps keyed by integers, with a hash that spreads dense ids.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstddef>
#include <cstdint>

namespace shieldsynth {

/// Lets every bit of `x` reach the low bits, which are all that a power-of-two table reads.
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 32U)) * 0x9E3779B97F4A7C15ULL;
  x = (x ^ (x >> 29U)) * 0xBF58476D1CE4E5B9ULL;
  return x ^ (x >> 32U);
}

/// Two ids as one key.
constexpr std::uint64_t pair_key(std::uint32_t first, std::uint32_t second) {
  return (std::uint64_t{first} << 32U) | second;
}

struct IntegerHash {
  std::size_t operator()(std::uint64_t key) const { return mix(key); }
};

template <class Key, class Value>
using HashMap = tsl::robin_map<Key, Value, IntegerHash>;

template <class Key>
using HashSet = tsl::robin_set<Key, IntegerHash>;

/// The value kept under `key`, computed first if there is none. `compute` may use the same map.
template <class Key, class Value, class Compute>
Value memoized(HashMap<Key, Value>& map, const typename HashMap<Key, Value>::key_type& key,
               Compute&& compute) {
  if (const auto found = map.find(key); found != map.end()) return found->second;
  Value value = compute();
  map.emplace(key, value);
  return value;
}

}  // namespace shieldsynth
