#include "by_pairs.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "miter.hpp"
#include "piecemeal.hpp"
#include "reachable.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {
namespace {

/// New latches that hold the last value of `word`, and at first the signal's `from`.
template <class Clock>
Wires last_value(Graph& graph, const Signal& vehicle, const Wires& word, const Clock& clocked) {
  const Bits start = vehicle.type.bits_of(vehicle.from.value());
  Wires value;
  for (unsigned bit = 0; bit < word.size(); ++bit) {
    const Literal latch = graph.latch();
    graph.set_next(latch, clocked(latch, start.bit(bit) ? inverted(word[bit]) : word[bit]));
    value.push_back(start.bit(bit) ? inverted(latch) : latch);
  }
  return value;
}

/// By net: whether it depends, now or later, on an input, other than by way of the nets `cut`.
std::vector<bool> reads_past(const Graph& graph, const Wires& cut) {
  const std::vector<Graph::Net>& nets = graph.nets();
  std::vector<bool> is_cut(nets.size());
  std::vector<bool> reads(nets.size());
  for (const Literal literal : cut) is_cut[net_of(literal)] = true;
  for (bool grows = true; std::exchange(grows, false);) {
    for (std::size_t net = 1; net < nets.size(); ++net) {
      const auto& [kind, gate] = nets[net];
      if (reads[net] || is_cut[net]) continue;
      reads[net] = kind == Graph::Kind::input || reads[net_of(gate.select)] ||
                   reads[net_of(gate.high)] || reads[net_of(gate.low)];
      grows = grows || reads[net];
    }
  }
  return reads;
}

class FleetTrial {
 public:
  FleetTrial(const Trial& trial, const Context& context) : trial_(trial), context_(context) {
    Unyoked rules = unyoked(with_latches_as_inputs(trial.specification));
    for (const Signal& signal : rules.apart.signals) vehicles_.insert(signal.name);
    fleet_ = fleet_of(rules.apart);
    std::vector<Specification> cut = parts_of(rules.alone);
    can_tell_ = std::ranges::all_of(rules.apart.signals,
                                    [](const Signal& one) { return one.from.has_value(); }) &&
                std::ranges::all_of(
                    cut, [&](const Specification& part) { return vehicles_in(part).size() <= 1; });
    cut.push_back(std::move(rules.apart));
    if (can_tell_) parts_ = judged_parts(trial, std::move(cut));
  }

  std::optional<Verdict> run() {
    if (!can_tell_) return std::nullopt;
    for (JudgedPart& part : own_parts()) {
      Rulebook& book = *part.book;
      const auto winning = unless_too_large(context_, [&] {
        book.winning(part.fallback, Rulebook::Inputs::any);
        return book.winning(book.all_rules(), Rulebook::Inputs::legal);
      });
      part.with_game = winning.has_value();
      if (winning != kLow) continue;
      return Verdict{
          .status = Status::unrealizable,
          .conflict = part.names_of(book.conflict(book.all_rules(), Rulebook::Inputs::legal, {}))};
    }
    if (!wins_by_waiting({})) return std::nullopt;

    Miter miter(trial_, parts_);
    const Wires conjuncts = facts_of_the_fleet(miter);
    std::vector<Owner> owners;
    for (std::size_t n = 0; n < own_parts().size(); ++n) {
      const Specification& part = parts_[n].specification;
      if (!vehicles_in(part).empty() || !part.assumptions.empty())
        owners.push_back(with_memory(miter, part, miter.watches()[n]));
    }
    Question question = miter.question();
    Wires faults;
    for (const Literal conjunct : conjuncts) faults.push_back(inverted(conjunct));
    for (const Owner& owner : owners) faults.push_back(inverted(owner.states));
    question.guess = inverted(question.graph.any(faults));
    Verdict verdict = proved_by_induction(trial_.specification, parts_);
    if (proves_piecemeal(question, conjuncts, owners, context_)) return verdict;

    Prover prover(question, context_);
    const std::optional<sat::Run> run = prover.refutes();
    if (!run) return prover.proves() ? std::optional(verdict) : std::nullopt;
    verdict.status = Status::refuted;
    if (!is_certain(verdict.refutation.emplace(miter.refutation(*run)))) return std::nullopt;
    return verdict;
  }

 private:
  std::span<JudgedPart> own_parts() { return std::span(parts_).first(parts_.size() - 1); }

  [[nodiscard]] std::vector<std::size_t> vehicles_in(const Specification& part) const {
    std::vector<std::size_t> found;
    for (std::size_t s = 0; s < part.signals.size(); ++s) {
      if (vehicles_.contains(part.signals[s].name)) found.push_back(s);
    }
    return found;
  }

  Wires facts_of_the_fleet(Miter& miter) {
    Bench& bench = miter.bench();
    Graph& graph = bench.graph;
    std::vector<Wires> places;
    for (const std::string& name : fleet_.vehicles) {
      const std::size_t s = bench.index_of(name);
      places.push_back(last_value(
          graph, bench.signals[s], bench.sent[s],
          [&](Literal latch, Literal next) { return bench.clocking.clocked(graph, latch, next); }));
    }
    Wires facts;
    for (const auto& [a, b] : fleet_.pairs) facts.push_back(graph.differ(places[a], places[b]));
    // A part knows of a broken assumption only if its own was the first.
    Wires firsts;
    for (const Miter::Watch& watch : miter.watches()) {
      if (watch.illegal != kLow)
        firsts.push_back(bench.ever(graph.but_not(watch.illegal, miter.was_broken())));
    }
    facts.push_back(inverted(graph.differ(miter.was_broken(), graph.any(firsts))));
    return facts;
  }

  Owner with_memory(Miter& miter, const Specification& part, const Miter::Watch& watch) {
    Bench& bench = miter.bench();
    Graph& graph = bench.graph;
    const Literal broken = miter.broken();
    const Literal is_wrong =
        graph.select(broken, watch.errs_once_broken,
                     graph.either(watch.errs, graph.either(watch.illegal, miter.was_broken())));
    const Literal moves = inverted(graph.both(bench.clocking.stepping, is_wrong));

    Wires cut{broken};
    cut.insert(cut.end(), graph.inputs().begin() + bits_of_signals(bench), graph.inputs().end());
    for (const Signal& signal : part.signals) {
      const Wires& word = bench.sent[bench.index_of(signal.name)];
      for (const Literal bit : std::vector(word.rbegin(), word.rend())) {
        if (!signal.is_output() || graph.nets()[net_of(bit)].kind != Graph::Kind::latch)
          cut.push_back(bit);
      }
    }
    Graph memory;
    Copy copy(graph, memory);
    for (const Literal literal : cut) {
      if (!copy.find(literal)) copy.bind(literal, memory.input());
    }
    const std::vector<bool> is_foreign = reads_past(graph, cut);
    for (const Literal latch : graph.latches()) {
      if (!is_foreign[net_of(latch)]) copy(latch);
    }
    const Literal own_moves = copy(moves);
    copy.close();

    const std::optional<Literal> states = reachable_states(memory, own_moves, context_);
    Copy back(memory, graph);
    for (const Literal leaf : copy.added()) back.bind(copy(leaf), leaf);
    Owner owner{copy.added(), back(states.value_or(kHigh)), watch.misstep, watch.claims};
    for (const Signal& signal : std::span(part.signals).subspan(part.input_count())) {
      const Wires& command = bench.given[bench.index_of(signal.name)];
      owner.leaves.insert(owner.leaves.end(), command.begin(), command.end());
    }
    return owner;
  }

  static std::ptrdiff_t bits_of_signals(const Bench& bench) {
    std::ptrdiff_t bits = 0;
    for (const Wires& word : bench.given) bits += std::ssize(word);
    return bits;
  }

  /// Whether no joint game could excuse the fault.
  bool is_certain(const Refutation& fault) {
    if (fault.property == Property::fallback) return trial_.options.fallback.has_value();
    if (fault.property == Property::steering) return false;
    if (fault.property != Property::transparency) return true;
    if (!trial_.specification.latches.empty() ||
        !std::ranges::all_of(own_parts(), &JudgedPart::with_game))
      return false;
    std::vector<Values> steps;
    for (const Cycle& cycle : fault.cycles) {
      if (cycle.in_reset) steps.clear();
      if (cycle.is_step) steps.push_back(cycle.design);
    }
    return wins_by_waiting(steps);
  }

  /// Whether each vehicle can keep its own rules, after these steps, by never moving again.
  bool wins_by_waiting(const std::vector<Values>& steps) {
    const std::vector<Signal>& ports = trial_.specification.signals;
    for (const JudgedPart& part : own_parts()) {
      const std::vector<Signal>& signals = part.specification.signals;
      const std::vector<std::size_t> own = vehicles_in(part.specification);
      if (own.empty()) continue;
      const Literal breach = part.book->breach(part.book->all_rules());
      Observed gates = part.book->gates();
      Graph& graph = gates.graph;
      const Wires& sent = gates.sent[own[0]];
      const Wires place =
          last_value(graph, signals[own[0]], sent, [](Literal, Literal next) { return next; });
      const Stakes stakes{graph.either(breach, graph.differ(sent, place)), part.book->illegal()};
      const auto safe =
          unless_too_large(context_, [&] { return winning_states(gates, stakes, context_); });
      sat::Lanes lanes(graph);
      for (const Values& step : steps) {
        for (std::size_t s = 0; s < signals.size(); ++s)
          lanes.set(gates.sent[s],
                    step[std::ranges::find(ports, signals[s].name, &Signal::name) - ports.begin()]);
        lanes.evaluate();
        lanes.advance();
      }
      lanes.evaluate();
      if (!lanes.holds(safe.value_or(kLow))) return false;
    }
    return true;
  }

  const Trial& trial_;
  const Context& context_;
  std::set<std::string> vehicles_;
  Fleet fleet_;
  bool can_tell_ = false;
  std::vector<JudgedPart> parts_;  ///< The last has the separations.
};

}  // namespace

std::optional<Verdict> by_pairs(const Trial& trial, const Context& context) {
  // Up to this, a joint game is quick, and it alone knows when the rules are unrealizable.
  constexpr double kFewPlaces = 1'000;
  double places = 0;
  for (const Specification& part : parts_of(trial.specification)) {
    if (has_separation(part)) places = std::max(places, joint_places(part));
  }
  const ProofOptions& options = trial.options;
  const bool is_asked = options.proof == ProofMethod::induction;
  std::optional<Verdict> verdict;
  if (options.proof != ProofMethod::search && !options.max_k && trial.specification.goals.empty() &&
      !resumes(trial.specification) && (is_asked || places > kFewPlaces)) {
    verdict = FleetTrial(trial, context).run();
  }
  if (!verdict && places > kMostJointPlaces)
    context.refuse(
        "the checker cannot judge this fleet pair by pair, and its joint game is too large");
  return verdict;
}

}  // namespace shieldsynth::check
