// What `check` asks of one part, on either engine.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "shieldsynth/explain/vacuity.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

class CheckedPart {
 public:
  /// Builds the rules' automata or observers. The first and the last must outlive it.
  CheckedPart(const Specification& part, Engine asked, const Context& context);
  CheckedPart(const CheckedPart&) = delete;
  CheckedPart& operator=(const CheckedPart&) = delete;

  /// As `signals_read`.
  [[nodiscard]] const std::optional<std::vector<bool>>& reads() const { return reads_; }
  /// The verdict, and no more. The members below come after it.
  bool is_realizable();

  [[nodiscard]] Engine engine() const {
    return automata_ ? Engine::explicit_states : Engine::symbolic;
  }
  [[nodiscard]] std::optional<std::size_t> states() const {
    return automata_ ? std::optional(minimal_.size()) : std::nullopt;
  }
  /// Of an unrealizable part.
  [[nodiscard]] FailedPart failure() const { return {part_, engine(), automata_}; }
  // Of a realizable one.
  RuleIndices fallback_rules();
  void find_vacuous(Vacuity& found);

 private:
  const Specification& part_;
  const Context& context_;
  bool must_be_explicit_;
  std::optional<std::vector<bool>> reads_;
  std::optional<RuleAutomata> automata_;
  Automaton safe_;  ///< That of the rules, without the goals.
  Automaton minimal_;
  Observers observers_;
  std::unique_ptr<RuleGames> games_;
};

}  // namespace shieldsynth
