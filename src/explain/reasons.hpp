// Why a shield deviates: each part is asked on its own, and the answers make one text.
#pragma once

#include <memory>
#include <vector>

#include "part_places.hpp"
#include "part_tracker.hpp"
#include "shieldsynth/explain/simulator.hpp"

namespace shieldsynth {

class Reasons {
 public:
  /// The shield must outlive it.
  Reasons(const Shield& shield, const Context& context);

  void reset();
  /// Takes each step in turn, with the circuit's answer, and fills in the reason and the names.
  void explain(SimulatedStep& step);

 private:
  struct Part {
    const Specification* specification;
    PartPlaces places;
    std::unique_ptr<PartTracker> tracker;
    /// These are for its preferences, if it has any.
    std::shared_ptr<const Observers> observers;
    std::unique_ptr<ir::Interpreter> run;
    Values observed;

    Engine engine = Engine::automatic;
    Values design;
    Values corrected;
  };
  /// Indices into the lists of the whole specification.
  struct Findings {
    bool catches_up = false;
    bool hastens_restart = false;
    RuleIndices broken;
    RuleIndices doomed;
    std::vector<RuleIndices> joint;
    std::vector<std::vector<std::size_t>> given_up;  ///< The goals of a part.
    std::vector<std::size_t> overdue;
    std::vector<std::size_t> preferences;
    std::vector<std::size_t> outputs;
    std::vector<std::size_t> yielded;  ///< Vehicles whose commands were right for them alone.
  };

  void show(Part& part, const SimulatedStep& step) const;
  void name_breaches(SimulatedStep& step);
  void follow_assumptions(SimulatedStep& step);
  [[nodiscard]] bool is_at_fault(Part& part) const;
  void find_goals(Part& part, const SimulatedStep& step, Findings& findings) const;
  void find_offence(Part& part, Findings& findings) const;
  static void find_steering(Part& part, bool deviates, Findings& findings);
  void put_in_words(Findings& findings, SimulatedStep& step) const;

  const Specification& whole_;
  std::vector<bool> lasts_;  ///< By rule: whether it is a fallback rule.
  std::vector<Part> parts_;
  bool fallen_back_ = false;
};

}  // namespace shieldsynth
