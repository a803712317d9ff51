// The declarations of a Value Change Dump, and the choice of a scope among them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "vcd_words.hpp"

namespace shieldsynth {

struct VcdVariable {
  std::string name;
  std::string code;  ///< Stands for it in the changes. Aliases have the same.
  std::size_t width = 1;
  bool has_bits = true;  ///< Not a real number or a string.
  Location where;
};

struct VcdSought {
  std::vector<std::string> names;  ///< The best first. Failing all, letter case is ignored.
  bool needed = true;
};

struct VcdHeader {
  std::string time_zeros;  ///< Appended to a time, they give it in the unit.
  std::string time_unit;
  std::vector<std::optional<VcdVariable>> found;  ///< For each that was sought.
};

/// Reads through `$enddefinitions`. All the variables are from one scope: that whose path is, or
/// ends in, `scope`; or if that is empty, the outermost that has all that are needed.
VcdHeader read_vcd_header(VcdWords& words, const std::vector<VcdSought>& sought,
                          const std::string& scope, Diagnostics& notes);

}  // namespace shieldsynth
