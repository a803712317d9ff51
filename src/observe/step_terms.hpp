// The words of formulas about one step, which may look back.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "memory.hpp"

namespace shieldsynth::observing {

/// How a code that names no value is read from an output, and a number out of range from a
/// variable.
enum class Strays : std::uint8_t {
  anyhow,  ///< Where the rules `NAME_valid` are always kept, this saves the comparisons.
  clamped,
};

class StepTerms {
 public:
  /// Adds the inputs of `observers`, and computes the variables.
  StepTerms(const Specification& specification, Strays strays, Memory& memory, Observers& observers,
            const Context& context);

  ir::Id condition(const Term& term) { return condition(term, 0); }
  ir::Number value(const Term& term) { return value(term, 0); }

  [[nodiscard]] const Signal& signal(std::string_view name) const {
    return *named_.at(name).signal;
  }
  /// The code of a signal, or what a variable's formula gives. Either may be no value of its type.
  [[nodiscard]] ir::Number raw(std::string_view name) const { return named_.at(name).raw; }
  /// Whether `prev` of this signal reads its measured position.
  [[nodiscard]] bool is_measured(const Signal& signal) const { return measures_ && signal.at; }
  /// What was sent in the last step, wherever the vehicle is.
  ir::Number last_sent(std::string_view name) { return named_value(named_.at(name), 1); }
  /// The entry of `table` for `key`.
  ir::Number look_up(const SparseTable& table, ir::Id key);

 private:
  struct Named {
    const Signal* signal = nullptr;
    ir::Number raw;
    std::optional<ir::Number> now;  ///< None for a variable that is still to be computed.
    ir::Id design{};
    std::string about;            ///< Of a variable: its statement.
    std::vector<ir::Id> earlier;  ///< Its registers: one step ago, two, and so on.
  };

  /// As a number of steps back: before the first step, where all is constant.
  static constexpr unsigned kBeforeFirst = UINT32_MAX;

  void compute_variables(const Specification& specification, Strays strays, Observers& observers);
  ir::Id condition(const Term& term, unsigned back) { return numbers_.code(value(term, back), 1); }
  ir::Number value(const Term& term, unsigned back);
  ir::Number arithmetic(const Term& term, unsigned back);
  ir::Id logic(const Term& term, unsigned back);
  ir::Id comparison(const Term& term, unsigned back);
  ir::Number named_value(Named& named, unsigned back);
  [[nodiscard]] bool is_start_of_measured_leg(const Term& term) const;
  ir::Number before(const Term& term, unsigned back);
  ir::Id past(const Term& term, unsigned back);
  ir::Number labelled(const ir::Number& number, const Term& other);

  Memory& memory_;
  ir::Builder& builder_;
  ir::Numbers numbers_;
  const Context& context_;
  bool measures_;
  std::map<std::string_view, Named> named_;
  /// While variables are computed: the registers whose next values must wait for them all.
  std::optional<std::vector<std::function<void()>>> waiting_;
  std::map<std::pair<ir::Id, ir::Id>, ir::Id> sinces_;
  std::map<std::pair<const SparseTable*, ir::Id>, ir::Number> entries_;
};

}  // namespace shieldsynth::observing
