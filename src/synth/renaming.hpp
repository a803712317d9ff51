// Turns the names and comments in one part's circuit into those of a part that is alike.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

class Renaming {
 public:
  Renaming(const Specification& from, const Specification& to);

  /// Replaces each name or whole statement that stands between underscores, spaces or the like.
  std::string operator()(const std::string& text) const;

 private:
  std::map<std::string, std::string, std::greater<>> changes_;
};

}  // namespace shieldsynth
