// The names in a list of legs that may not be what the file's author meant.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

class OddNames {
 public:
  /// Looks at a name that is new, and gives a warning if it has one now. `place` is its cell's.
  std::optional<std::string> add(const std::string& name, const std::function<Location()>& place);
  /// The warnings that depend on all the names.
  [[nodiscard]] Diagnostics at_end() const;

 private:
  std::map<std::string, std::string> spellings_;
  std::size_t names_ = 0;
  std::size_t words_ = 0;  ///< The names that are no numbers.
  Diagnostics first_words_;
  std::size_t coordinates_ = 0;
  Diagnostics first_coordinate_;
};

}  // namespace shieldsynth
