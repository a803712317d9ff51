// Which names are arrays: those declared with a size, or in a loop.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "expression.hpp"

namespace shieldsynth::language {

/// The element `i` of `a` has the name `a_i`, and may be an array itself.
class Arrays {
 public:
  explicit Arrays(Reporter& reporter) : reporter_(reporter) {}

  /// Declares an element at `place`, and gives its name, which lives as long as this.
  std::string_view add(std::string_view array, const std::string& index, Span place);

  [[nodiscard]] bool contains(std::string_view name) const { return arrays_.contains(name); }
  [[nodiscard]] std::vector<std::string_view> names() const;
  [[nodiscard]] bool has_named_indices(std::string_view array) const {
    return arrays_.at(array).has_named_indices;
  }
  /// Where an array is first declared.
  [[nodiscard]] Span place(std::string_view array) const { return arrays_.at(array).place; }
  /// Reports at `place` that there is no such element, and abandons the statement.
  [[nodiscard]] std::string_view element(std::string_view array, const std::string& index,
                                         Span place) const;
  /// The signals of an array in order; of any other name, that name.
  [[nodiscard]] std::vector<std::string_view> signals(std::string_view name) const;

 private:
  struct Array {
    Span place;
    std::map<std::string, std::string, std::less<>> names;  ///< By index.
    std::vector<std::string_view> in_order;
    bool has_named_indices = false;
  };

  Reporter& reporter_;
  std::map<std::string_view, Array> arrays_;
};

}  // namespace shieldsynth::language
