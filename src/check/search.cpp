#include "search.hpp"

#include <variant>

#include "answers.hpp"
#include "beliefs.hpp"
#include "fair_loop.hpp"
#include "joint_walk.hpp"

namespace shieldsynth::check {
namespace {

/// What the run so far still entitles the design to.
enum class Phase : std::uint8_t {
  faultless,   ///< No wrong output yet, so nothing may be changed.
  erred_once,  ///< Plausible since its one misstep; used only for a proof of recovery.
  erred,       ///< Only correctness is owed.
  broken,      ///< An assumption was broken, so only the fallback is owed.
  before_reset,
};

constexpr std::uint32_t kInStep = 1U << 31U;

/// What a phase does not use is 0.
struct Situation {
  std::uint32_t circuit = 0;
  Phase phase = Phase::faultless;
  std::uint32_t rules = 0;
  std::uint32_t fallback = 0;
  std::uint32_t belief = 0;
  std::uint32_t steps_left = 0;  ///< In which the shield may still deviate.
  std::uint32_t marks = 0;       ///< With goals: `kInStep` and the marks, if a step has led here.
  bool operator==(const Situation&) const = default;
};

struct SituationHash {
  std::size_t operator()(const Situation& at) const {
    const std::uint64_t rest = pair_key(at.belief, at.steps_left) + static_cast<unsigned>(at.phase);
    return mix(pair_key(at.circuit, at.rules) + mix(mix(rest) + pair_key(at.marks, at.fallback)));
  }
};

/// Where a cycle leads, or what it refutes.
using Outcome = std::variant<Situation, Failure>;

/// The diagrams that decide a cycle.
enum Slot : std::uint8_t {
  kGuard,      ///< Picks the cycles of one sort: steps, resets, or those with the enable low.
  kCircuit,    ///< The circuit's next state.
  kRules,      ///< The referee on the corrected letter.
  kFallback,   ///< The fallback's referee on the corrected letter.
  kDesign,     ///< The referee on the design's letter.
  kBelief,     ///< What the design may believe next.
  kDeviation,  ///< Whether an output is changed.
  kProbed,     ///< A bit for each `Probe`.
  kSlots,
};

class Search {
 public:
  Search(const Alphabet& alphabet, const Candidate& candidate, const Referee& referee,
         const Referee& fallback, const ProofOptions& options, std::size_t goals)
      : alphabet_(alphabet),
        candidate_(candidate),
        referee_(referee),
        fallback_(fallback),
        max_k_(options.max_k.value_or(0)),
        goals_(goals),
        answers_(alphabet, candidate.netlist, options.method),
        beliefs_(alphabet, referee),
        walk_(alphabet.diagrams()) {
    Diagrams& diagrams = alphabet.diagrams();
    Node enabled = kTrue;
    for (Variable n = 0; n < candidate.extras.size(); ++n) {
      const ExtraInput::Role role = candidate.extras[n].role;
      if (role == ExtraInput::Role::free) continue;
      const Node active = diagrams.literal(n, role != ExtraInput::Role::reset_low);
      (role == ExtraInput::Role::enable ? enabled : resetting_) = active;
    }
    stepping_ = diagrams.choose(resetting_, kFalse, enabled);
    holding_ = diagrams.choose(resetting_, kFalse, diagrams.negation(enabled));
  }

  SearchResult run(std::size_t most_states) {
    reach({.phase = candidate_.needs_reset ? Phase::before_reset : Phase::faultless}, 0);
    for (std::size_t at = 0; at < visits_.size(); ++at) {
      alphabet_.context().check(at);
      if (at > most_states) alphabet_.context().refuse("the circuit has too many states");
      std::optional<Failure> failed;
      std::vector<std::uint32_t> onward;
      any_cycle(visits_[at].situation, [&](const Outcome& outcome) {
        if (const auto* next = std::get_if<Situation>(&outcome)) {
          const std::uint32_t reached = reach(*next, at);
          if (goals_ > 0) onward.push_back(reached);
        } else {
          failed = std::get<Failure>(outcome);
        }
        return failed.has_value();
      });
      if (failed) return {failed, cycles_to(at, *failed), visits_.size()};
      sort_unique(onward);
      if (goals_ > 0) successors_.add(onward);
    }
    return goals_ > 0 ? neglected_goal() : SearchResult{std::nullopt, {}, visits_.size()};
  }

 private:
  using Nodes = JointWalk<kSlots>::Nodes;
  struct Visit {
    Situation situation;
    std::size_t parent;
  };

  std::uint32_t reach(const Situation& situation, std::size_t parent) {
    const auto [entry, is_new] =
        seen_.try_emplace(situation, static_cast<std::uint32_t>(visits_.size()));
    if (!is_new) return entry->second;
    if (visits_.size() == visits_.capacity()) {
      alphabet_.context().reserve(visits_.size() * 6 * sizeof(Visit));
    }
    visits_.push_back({situation, parent});
    return entry->second;
  }

  SearchResult neglected_goal() {
    std::vector<std::uint32_t> marks;
    for (const Visit& visit : visits_) marks.push_back(visit.situation.marks);
    const std::uint32_t fair = (1U << (candidate_.netlist.flags.size() - kProbes)) - (1U << goals_);
    for (std::size_t goal = 0; goal < goals_; ++goal) {
      alphabet_.context().check();
      const auto loop = fair_loop(successors_, marks, kInStep, 1U << goal, fair);
      if (!loop) continue;
      std::vector<Move> moves =
          cycles_to(visits_[loop->front()].parent, visits_[loop->front()].situation);
      const std::size_t loop_start = moves.size();
      for (std::size_t n = 1; n < loop->size(); ++n)
        moves.push_back(
            cycle_between(visits_[(*loop)[n - 1]].situation, visits_[(*loop)[n]].situation));
      return {Property::goal, std::move(moves), visits_.size(), goal, loop_start};
    }
    return {std::nullopt, {}, visits_.size()};
  }

  /// Calls `visit` with the outcome of every cycle from `from`, until it returns true.
  template <class Visitor>
  bool any_cycle(Situation from, Visitor&& visit) {
    const auto any_idle = [&](Node guard, Situation to) {
      if (guard == kFalse) return false;
      // A loop may hold cycles with the enable low, in which nothing is met.
      to.marks &= kInStep;
      Nodes roots;
      roots.fill(kFalse);
      roots[kGuard] = guard;
      roots[kCircuit] = answers_.next(from.circuit);
      roots[kProbed] = answers_.flags(from.circuit);
      return walk_.any(roots, [&](const Nodes& leaves) {
        to.circuit = leaf_value(leaves[kCircuit]);
        return !shows(leaves, kImpossible) && visit(probed(to, leaves));
      });
    };
    if (from.phase == Phase::before_reset) return any_idle(resetting_, {});
    return walk_.any(step_diagrams(from),
                     [&](const Nodes& leaves) {
                       return !shows(leaves, kImpossible) &&
                              visit(probed(outcome_of_step(from, leaves), leaves));
                     }) ||
           any_idle(resetting_, {}) || any_idle(holding_, from);
  }

  static bool shows(const Nodes& leaves, Probe probe) {
    return ((leaf_value(leaves[kProbed]) >> probe) & 1U) != 0;
  }

  static Outcome probed(const Outcome& outcome, const Nodes& leaves) {
    const auto* to = std::get_if<Situation>(&outcome);
    if (to == nullptr) return outcome;
    const bool is_broken = to->phase == Phase::broken;
    if (!shows(leaves, is_broken ? kFailsOnceBroken : kFailsWhileAssumed)) return outcome;
    return Alarm{is_broken};
  }

  Nodes step_diagrams(const Situation& from) {
    Nodes roots;
    roots.fill(kFalse);
    roots[kGuard] = stepping_;
    roots[kCircuit] = answers_.next(from.circuit);
    roots[kProbed] = answers_.flags(from.circuit);
    roots[kFallback] = answers_.on_corrected(from.circuit, fallback_[from.fallback]);
    roots[kRules] = from.phase == Phase::broken
                        ? kIllegal
                        : answers_.on_corrected(from.circuit, referee_[from.rules]);
    if (from.phase != Phase::faultless && from.phase != Phase::erred_once) return roots;
    roots[kDesign] = referee_[from.rules];
    if (from.steps_left == 0) roots[kDeviation] = answers_.deviation(from.circuit);
    if (from.phase == Phase::erred_once) {
      roots[kBelief] = beliefs_.plausible_steps(from.belief);
    } else if (max_k_ > 0) {
      roots[kBelief] = beliefs_.after_misstep(from.rules);
    }
    return roots;
  }

  Outcome outcome_of_step(const Situation& from, const Nodes& leaves) {
    if (leaves[kRules] == kWrong) return Property::correctness;
    if (leaves[kFallback] == kWrong) return Property::fallback;
    Situation to{leaf_value(leaves[kCircuit]), Phase::broken, 0, edge_of(leaves[kFallback])};
    if (goals_ > 0 && (leaves[kRules] != kIllegal || shows(leaves, kWhole)))
      to.marks = kInStep | leaf_value(leaves[kProbed]) >> kProbes;
    if (leaves[kRules] == kIllegal) return to;
    to.rules = edge_of(leaves[kRules]);
    to.phase = Phase::erred;

    if (goals_ > 0) {
      // Such a shield is permissive, so a misstep entitles it to nothing in later steps.
      if (leaves[kDesign] != kWrong && leaves[kDeviation] == kTrue && !shows(leaves, kLate))
        return Property::transparency;
      to.phase = Phase::faultless;
    } else if (from.phase == Phase::faultless && leaves[kDesign] != kWrong) {
      if (leaves[kDeviation] == kTrue) return Property::transparency;
      to.phase = Phase::faultless;
    } else if (from.phase == Phase::faultless && max_k_ > 0) {
      to.phase = Phase::erred_once;
      to.belief = edge_of(leaves[kBelief]);
      to.steps_left = max_k_ - 1;
    } else if (from.phase == Phase::erred_once) {
      // A design that sees an input which none of its beliefs admits has learnt the true state.
      const bool learnt = leaves[kBelief] == kIllegal;
      const Node believed = leaves[learnt ? kDesign : kBelief];
      if (believed == kWrong) return to;
      if (leaves[kDeviation] == kTrue) return Property::recovery;
      to.phase = Phase::erred_once;
      to.belief = learnt ? beliefs_.only(edge_of(believed)) : edge_of(believed);
      to.steps_left = std::max(from.steps_left, 1U) - 1;
    }
    return to;
  }

  /// The search keeps no letters, so each is found again.
  std::vector<Move> cycles_to(std::size_t last, const Outcome& end) {
    std::vector<Move> cycles{cycle_between(visits_[last].situation, end)};
    for (std::size_t at = last; at != 0; at = visits_[at].parent) {
      cycles.push_back(cycle_between(visits_[visits_[at].parent].situation, visits_[at].situation));
    }
    std::ranges::reverse(cycles);
    return cycles;
  }

  Move cycle_between(const Situation& from, const Outcome& to) {
    const bool found = any_cycle(from, [&](const Outcome& outcome) { return outcome == to; });
    ensure(found, "a cycle of the search can be found again");
    Move cycle{.design = Letter(alphabet_.signals().size()),
               .extras = std::vector<Code>(candidate_.extras.size())};
    for (const Variable variable : walk_.high()) {
      if (variable < kFirstLetterVariable) {
        cycle.extras[variable] = 1;
      } else {
        cycle.design[alphabet_.bit_of(variable).signal] |= 1U << alphabet_.bit_of(variable).bit;
      }
    }
    const auto holds = [&](Node condition) {
      const auto value_of = [&](Variable variable) { return cycle.extras[variable] != 0; };
      return alphabet_.diagrams().evaluate(condition, value_of) == kTrue;
    };
    cycle.in_reset = holds(resetting_);
    cycle.is_step = holds(stepping_);
    cycle.corrected = answers_.corrected(from.circuit, cycle);
    return cycle;
  }

  const Alphabet& alphabet_;
  const Candidate& candidate_;
  const Referee& referee_;
  const Referee& fallback_;
  unsigned max_k_;  ///< 0 if recovery is not to be proved.
  std::size_t goals_;
  Answers answers_;
  Beliefs beliefs_;
  JointWalk<kSlots> walk_;
  Node resetting_ = kFalse;
  Node holding_ = kFalse;
  Node stepping_ = kTrue;
  tsl::robin_map<Situation, std::uint32_t, SituationHash> seen_;
  Lists<std::uint32_t> successors_;  ///< By visit, where there are goals.
  std::vector<Visit> visits_;
};

}  // namespace

SearchResult search(const Alphabet& alphabet, const Candidate& candidate, const Referee& referee,
                    const Referee& fallback, const ProofOptions& options, std::size_t goals,
                    std::size_t most_states) {
  return Search(alphabet, candidate, referee, fallback, options, goals).run(most_states);
}

}  // namespace shieldsynth::check
