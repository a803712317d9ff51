// The two ways to a verdict on a circuit as a whole. Each throws `Status::limit` where it has none.
#pragma once

#include <functional>

#include "goal_watch.hpp"
#include "seat.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::check {

struct Trial {
  const Specification& specification;
  const Subject& subject;
  const ProofOptions& options;
  Shelf& shelf;
};

/// Visits each state of circuit and rules together, and at most `most_states`.
Verdict by_search(const Trial& trial, const RuleAutomata& automata, std::size_t most_states,
                  const Timing& timing = {});

/// A search of at most so many states.
using TimedSearch = std::function<Verdict(std::size_t, const Timing&)>;
/// The same by sets of states (sweep.hpp).
using TimedSweep = std::function<Verdict(const Timing&)>;

/// Chooses the searches for a specification that has goals. The first is for one that does not
/// resume.
Verdict with_goals(const Trial& trial, const Context& context);
Verdict with_goals(const Trial& trial, const TimedSearch& search, const TimedSweep& sweep,
                   const Context& context);

/// The names of a minimal set of rules and goals that cannot be guaranteed, by games on decision
/// diagrams. All of them must be such.
std::vector<std::string> conflict_by_games(Specification part, const Context& context);

/// Proves all but recovery.
Verdict by_induction(const Trial& trial, const Context& context);

/// Says where induction has failed, and what may help. The prover has an alarm for each claim.
std::string undecided_text(Prover& prover, const std::vector<Claim>& claims,
                           const Context& context);

/// Of a specification that resumes, by either of those techniques. Proves all but recovery.
Verdict by_restarts(const Trial& trial, bool suits_a_search, const Context& context);

/// Visits each state of a bench whose claims are owed `always`, and adds the outcome to `verdict`.
void search_claims(Bench& bench, GoalWatch& watch, const Trial& trial, std::size_t most_states,
                   Verdict& verdict, const Context& context);

/// Of a run on such a bench, in whose last cycle a claim fails.
Refutation refutation_by_claims(const Bench& bench, const sat::Run& run);

}  // namespace shieldsynth::check
