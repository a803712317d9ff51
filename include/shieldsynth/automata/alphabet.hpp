// The signals of a specification, the variable of each of their bits, and the diagrams over them.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "shieldsynth/diagrams/diagrams.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxLetterBits = 2048;
inline constexpr unsigned kMaxLetterSignalBits = 24;

/// Variables below this one are free for bits of state, which thus lie above every letter's.
inline constexpr Variable kFirstLetterVariable = 1024;

struct SignalBit {
  std::uint32_t signal = 0;
  std::uint32_t bit = 0;
};

/// Letters take the even variables. The odd one after each is free for a second copy of the bit.
class Alphabet {
 public:
  /// `signals` has the inputs first. `order` lists each of their bits once, from the root down.
  Alphabet(std::vector<Signal> signals, std::vector<SignalBit> order, const Context& context);

  [[nodiscard]] const std::vector<Signal>& signals() const { return signals_; }
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// The signals before this index are the inputs.
  [[nodiscard]] std::size_t input_count() const { return input_count_; }
  [[nodiscard]] std::size_t bit_count(Direction direction) const;

  [[nodiscard]] const std::vector<SignalBit>& order() const { return order_; }
  [[nodiscard]] Variable variable(std::size_t signal, unsigned bit) const {
    return variables_[signal][bit];
  }
  [[nodiscard]] SignalBit bit_of(Variable variable) const {
    return order_[(variable - kFirstLetterVariable) / 2];
  }
  [[nodiscard]] bool is_output(Variable variable) const {
    return bit_of(variable).signal >= input_count_;
  }
  /// True if no input lies at or below `variable`.
  [[nodiscard]] bool below_inputs(Variable variable) const { return variable >= past_inputs_; }

  /// The store of all diagrams over these signals. It only grows, so nodes stay valid; but one
  /// alphabet must not be worked on by two threads at once.
  [[nodiscard]] Diagrams& diagrams() const { return *diagrams_; }
  [[nodiscard]] const Context& context() const { return diagrams_->context(); }

  /// The leaf that `node` has at `letter`.
  [[nodiscard]] Node evaluate(Node node, std::span<const Code> letter) const;
  /// The least letter at which the Boolean `condition` holds. It must hold somewhere.
  [[nodiscard]] Letter witness(Node condition) const;
  /// The diagram over one signal with the leaf `leaf_of(code)`. Costs one call for each code.
  [[nodiscard]] Node tabulate(std::size_t signal, const std::function<Node(Code)>& leaf_of) const;
  /// The Boolean function that holds where `signal` has `code`.
  [[nodiscard]] Node has_code(std::size_t signal, Code code) const;
  /// The Boolean function that holds where the code of `signal` spells a number in `[low, high]`.
  [[nodiscard]] Node in_range(std::size_t signal, Integer low, Integer high) const;
  /// The Boolean function that holds where the code of `signal` names a value.
  [[nodiscard]] Node names_a_value(std::size_t signal) const {
    return in_range(signal, signals_[signal].type.low, signals_[signal].type.high);
  }
  /// The inputs at which the Boolean `condition` holds for some output.
  [[nodiscard]] Node for_some_output(Node condition) const;

 private:
  std::vector<Signal> signals_;
  std::vector<SignalBit> order_;
  std::vector<std::vector<Variable>> variables_;
  std::size_t input_count_ = 0;
  Variable past_inputs_ = 0;
  std::unique_ptr<Diagrams> diagrams_;
  Diagrams::Operation for_some_output_;
};

}  // namespace shieldsynth
