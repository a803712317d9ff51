// One part's observers on a bench, where they watch what the circuit sends.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "bench.hpp"
#include "rulebook.hpp"

namespace shieldsynth::check {

/// One rulebook for all parts that are alike.
class Shelf {
 public:
  explicit Shelf(Context context) : context_(std::move(context)) {}
  Rulebook& book_of(const Specification& part);

 private:
  Context context_;
  std::map<std::string, std::unique_ptr<Rulebook>> books_;
};

/// It turns literals of the rulebook into those of the bench. All three must outlive it.
class Seat {
 public:
  Seat(Bench& bench, const Specification& part, Rulebook& book);
  /// On latches of the bench that are `held` already, and that each step reads as `present`.
  Seat(Bench& bench, const Specification& part, Rulebook& book, const Wires& held,
       const Wires& present);

  Literal on_sent(Literal literal) { return sent_(literal); }
  /// Had the design's outputs been sent in this step.
  Literal on_design(Literal literal) { return with_outputs(of_part(bench_.given))(literal); }
  Topic topic();
  /// Its latches and signals, in an order for diagrams.
  Wires order();

  void claim_rule_flags();
  /// `wrong` may miss wrong outputs, which only makes the claim stronger.
  void claim_steering(Literal wrong);

 private:
  [[nodiscard]] std::vector<Wires> of_part(const std::vector<Wires>& words) const;
  void bind_signals(Copy& copy, const std::vector<Wires>& sent) const;
  Copy with_outputs(const std::vector<Wires>& sent);

  Bench& bench_;
  const Specification& part_;
  const Observed& gates_;
  Copy sent_;
  Wires held_;  ///< For each latch of the rulebook.
};

}  // namespace shieldsynth::check
