// Preferences, safe values and priorities, one pair of outputs at a time.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "plain/letters.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth::plain {

/// Runs the preferences' observers in the interpreter. What they remember is numbered as it is met,
/// from 0 at the start.
class Steering {
 public:
  explicit Steering(const Specification& specification);

  /// Whether there is a preference or a safe value.
  [[nodiscard]] bool narrows() const { return narrows_; }
  [[nodiscard]] int next(int recalled, int input, int sent) const;
  /// Those of the `correct` outputs that the preferences and the safe values leave.
  [[nodiscard]] std::vector<int> narrowed(std::vector<int> correct, int recalled, int input,
                                          int design) const;
  /// Of two outputs, the one with the lesser list is sent.
  [[nodiscard]] const std::vector<std::int64_t>& costs(int sent, int design) const;

 private:
  struct Observed {
    std::vector<bool> met;  ///< By preference.
    int next = 0;
  };
  [[nodiscard]] const Observed& observed(int recalled, int input, int design, int sent) const;

  std::vector<Signal> signals_;
  Letters letters_;
  std::vector<std::size_t> priority_;
  bool narrows_ = false;
  ir::Module module_;
  std::vector<ir::Id> preferences_;
  mutable std::vector<ir::Interpreter::State> memories_;
  mutable std::map<ir::Interpreter::State, int> numbers_;
  mutable std::map<std::array<int, 4>, Observed> observed_;
  mutable std::vector<std::vector<std::int64_t>> costs_;  ///< Empty until asked for.
};

}  // namespace shieldsynth::plain
