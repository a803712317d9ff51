// Splits a specification into parts that can be solved on their own, so that rules cost their sum.
//
// Two rules or preferences are in one part when they read a common output, directly or through a
// variable. Inputs tie nothing, since each part must cope with all that they can do:
//
//     rule r: always a -> x        rule s: always a -> next y        rule t: never y && z
//
// has the parts {r} on `x`, and {s, t} on `y` and `z`. An assumption goes to each part that reads
// an input which it constrains, also through other assumptions. If it reads an output as well, what
// one part sends changes what the others may meet, so all those parts become one.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Each part has just the signals and variables that it reads, with latches as inputs, and keeps
/// the order of everything. Each output, rule and assumption is in some part; so a part may have no
/// rule, or no output. Parts come in the order of their first outputs, those with none last.
/// Linear, but for the assumptions and variables that several parts repeat.
std::vector<Specification> parts_of(const Specification& specification);

/// Equal for two parts that differ only in their names, and so have the same shield.
std::string likeness_of(const Specification& part);

/// For each of `parts`, the index of its *model*: the first one that is alike.
template <class Part, class SpecificationOf = std::identity>
std::vector<std::size_t> models_of(const std::vector<Part>& parts,
                                   SpecificationOf specification_of = {}) {
  if (parts.size() == 1) return {0};  // A likeness is as long as the part's rules.
  std::map<std::string, std::size_t> firsts;
  std::vector<std::size_t> models;
  models.reserve(parts.size());
  for (const Part& part : parts) {
    std::string likeness = likeness_of(std::invoke(specification_of, part));
    models.push_back(firsts.emplace(std::move(likeness), models.size()).first->second);
  }
  return models;
}

/// Equal for two specifications with the same names that differ only in how their text is laid out.
std::string parsed_form_of(const Specification& specification);

}  // namespace shieldsynth
