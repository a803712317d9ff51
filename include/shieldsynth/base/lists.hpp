// Many short lists in one flat array, and the interning of lists to dense numbers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "shieldsynth/base/hash.hpp"

namespace shieldsynth {

/// A list of lists. Adding to it invalidates the spans it has handed out.
template <class T>
class Lists {
 public:
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t total() const { return items_.size(); }
  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], starts_[list + 1] - starts_[list]};
  }

  /// Appends an item to the list under construction.
  void push(const T& item) { items_.push_back(item); }
  /// Ends the list under construction.
  void close() { starts_.push_back(items_.size()); }
  void add(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    close();
  }

  /// Builds `count` lists from `enumerate(put)`, which runs twice and calls `put(list, item)`.
  template <class Enumerate>
  static Lists grouped(std::size_t count, Enumerate&& enumerate) {
    Lists lists;
    lists.starts_.assign(count + 2, 0);
    enumerate([&](std::size_t list, const T&) { ++lists.starts_[list + 2]; });
    std::partial_sum(lists.starts_.begin(), lists.starts_.end(), lists.starts_.begin());
    lists.items_.resize(lists.starts_.back());
    enumerate(
        [&](std::size_t list, const T& item) { lists.items_[lists.starts_[list + 1]++] = item; });
    lists.starts_.pop_back();
    return lists;
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<T> items_;
};

/// Numbers distinct lists of integers from 0, in the order in which they are first seen.
template <class T>
class ListInterner {
 public:
  /// The list's number, and whether the list is new. `list` must not point into this interner.
  std::pair<std::uint32_t, bool> insert(std::span<const T> list) {
    const std::size_t hash = Hash{lists_.get()}(list);
    if (const auto found = index_.find(list, hash); found != index_.end()) return {*found, false};
    const auto id = static_cast<std::uint32_t>(lists_->size());
    lists_->add(list);
    index_.insert(id);
    return {id, true};
  }
  std::uint32_t intern(std::span<const T> list) { return insert(list).first; }

  [[nodiscard]] std::size_t size() const { return lists_->size(); }
  std::span<const T> operator[](std::size_t id) const { return (*lists_)[id]; }
  Lists<T> release() && { return std::move(*lists_); }

 private:
  struct Hash {
    const Lists<T>* lists;
    std::size_t operator()(std::span<const T> list) const {
      std::uint64_t hash = list.size();
      for (const T item : list) hash = (hash + item) * 0x9E3779B97F4A7C15ULL + (hash >> 31U);
      return mix(hash);
    }
    std::size_t operator()(std::uint32_t id) const { return (*this)((*lists)[id]); }
  };
  struct Equal {
    using is_transparent = void;
    const Lists<T>* lists;
    bool operator()(std::uint32_t a, std::uint32_t b) const { return a == b; }
    bool operator()(std::uint32_t id, std::span<const T> list) const {
      return std::ranges::equal((*lists)[id], list);
    }
    bool operator()(std::span<const T> list, std::uint32_t id) const { return (*this)(id, list); }
  };

  std::unique_ptr<Lists<T>> lists_ = std::make_unique<Lists<T>>();
  tsl::robin_set<std::uint32_t, Hash, Equal, std::allocator<std::uint32_t>, true> index_{
      0, Hash{lists_.get()}, Equal{lists_.get()}};
};

/// Numbers distinct 64-bit keys from 0, in the order in which they are first seen.
class KeyInterner {
 public:
  std::uint32_t intern(std::uint64_t key) {
    const auto [entry, added] = ids_.try_emplace(key, static_cast<std::uint32_t>(keys_.size()));
    if (added) keys_.push_back(key);
    return entry->second;
  }
  std::uint32_t intern(std::uint32_t first, std::uint32_t second) {
    return intern(pair_key(first, second));
  }

  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  std::uint64_t operator[](std::size_t id) const { return keys_[id]; }
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> pair(std::size_t id) const {
    return {static_cast<std::uint32_t>(keys_[id] >> 32U), static_cast<std::uint32_t>(keys_[id])};
  }

 private:
  HashMap<std::uint64_t, std::uint32_t> ids_;
  std::vector<std::uint64_t> keys_;
};

template <class T>
void sort_unique(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace shieldsynth
