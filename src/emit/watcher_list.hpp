// Collects the watchers of one part for the page, within the part's share of the bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <nlohmann/json.hpp>

namespace shieldsynth {

class WatcherList {
 public:
  explicit WatcherList(std::size_t bytes) : bytes_(bytes) {}

  [[nodiscard]] std::size_t bytes_left() const { return bytes_; }
  /// Its index, or none if it does not fit.
  std::optional<std::size_t> add(nlohmann::json watcher) {
    const std::size_t size = watcher.dump().size();
    if (size > bytes_) return std::nullopt;
    bytes_ -= size;
    list_.push_back(std::move(watcher));
    return list_.size() - 1;
  }
  nlohmann::json finish() && { return std::move(list_); }

 private:
  std::size_t bytes_;
  nlohmann::json list_ = nlohmann::json::array();
};

}  // namespace shieldsynth
