// Reads a comparison of words back as the inequalities on whole numbers that it was made from.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "shieldsynth/ir/numbers.hpp"
#include "task.hpp"

namespace shieldsynth::correcting {

/// A sum of integer outputs and given numbers, each with a factor.
struct Sum {
  std::map<std::size_t, Integer> outputs;
  std::vector<std::pair<Integer, ir::Number>> givens;
  Integer constant = 0;

  void add(Integer factor, const Sum& other);
  [[nodiscard]] bool is_constant() const;
  /// The part without the outputs, times `sign`.
  ir::Number given_part(ir::Numbers& numbers, Integer sign) const;
};

class LinearReader {
 public:
  /// Both must outlive the reader.
  LinearReader(Workshop& shop, const Words& known) : shop_(shop), known_(known) {}

  /// Sums that are all at most 0 exactly when the condition holds, given that the outputs name
  /// values and that `known` holds. None if it has no such form, or if one of its words may wrap.
  std::optional<std::vector<Sum>> inequalities(ir::Id condition);

 private:
  /// `sum`, plus the magnitude of another if there is one.
  struct Form {
    Sum sum;
    std::optional<Sum> magnitude;
  };
  struct Range {
    Integer low;
    Integer high;
  };

  std::optional<std::vector<Sum>> read(const ir::Word& test, bool holds, bool is_signed);
  std::optional<Form> exact(ir::Id word, bool is_signed);
  std::optional<Form> congruent(ir::Id id);
  std::optional<Form> magnitude(ir::Id choice);
  [[nodiscard]] Range range_of(const Form& form) const;
  ir::Number given_number(ir::Id word, bool is_signed);

  Workshop& shop_;
  const Words& known_;
  bool looks_closely_ = false;  ///< Whether the ranges of given words are worked out on diagrams.
  std::size_t visits_ = 0;
  std::map<std::pair<ir::Id, bool>, ir::Number> numbers_;
};

}  // namespace shieldsynth::correcting
