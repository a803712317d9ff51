// A short formula for a function that matters only in places.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "functions.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::correcting {

/// A factored sum of products where one is short, and else a decision diagram.
class Cover {
 public:
  /// Of a function that is 1 on `on` and 0 on `off`, which must not meet.
  Cover(Functions& functions, Node on, Node off);

  /// The function that was chosen.
  [[nodiscard]] Node function() const { return function_; }
  [[nodiscard]] bool is_short() const { return products_.has_value(); }
  /// Roughly its gates.
  [[nodiscard]] std::size_t cost() const { return cost_; }
  ir::Id word(ir::Builder& builder, const std::function<ir::Id(Variable)>& source) const;

  /// Twice a variable, plus 1 if it is to be true. Sorted.
  using Product = std::vector<std::uint32_t>;

 private:
  Diagrams* store_;
  std::optional<std::vector<Product>> products_;
  bool is_denied_ = false;  ///< Whether the products give the zeros.
  Node function_ = kFalse;
  std::size_t cost_ = 0;
};

}  // namespace shieldsynth::correcting
