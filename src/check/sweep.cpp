// The reachable states are found breadth first, and none may have an alarm. Among them, the
// fixpoint of Emerson and Lei then finds those from which a fair run never meets a goal.
//
// The outputs as sent are variables of their own, which a relation ties to the circuit. The latches
// then have small next values, in which the circuit's tables do not show.
#include "sweep.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "shieldsynth/bdd/circuits.hpp"

namespace shieldsynth::check {
namespace {

using bdd::Bdd;

/// Some twenty seconds.
constexpr std::uint64_t kStepsOfASweep = 300'000'000;

/// A graph, and what its literals say of a cycle.
struct Swept {
  Graph graph;
  Literal possible = kHigh;  ///< Other cycles are left out.
  Literal alarm = kLow;
  Wires neglects;  ///< By goal: the cycle may be in a loop that never meets it.
  Wires fair;      ///< Each holds again and again in a fair run.
  Wires order;     ///< Each input and latch once.
};

struct Finding {
  sat::Run run;
  std::optional<std::size_t> goal;  ///< Else the run ends in an alarm.
  std::size_t loop_start = 0;
};

/// What `hint` leaves out comes first: mostly flags, and the state of a table.
Wires order_of_leaves(const Graph& graph, const Wires& hint) {
  Wires hinted;
  HashSet<std::uint32_t> placed;
  const auto place = [&](Wires& list, Literal literal) {
    const Graph::Kind kind = graph.nets()[net_of(literal)].kind;
    const bool is_leaf = kind == Graph::Kind::input || kind == Graph::Kind::latch;
    if (is_leaf && placed.insert(net_of(literal)).second)
      list.push_back(literal_of(net_of(literal)));
  };
  for (const Literal literal : hint) place(hinted, literal);
  Wires order;
  for (const Wires* leaves : {&graph.inputs(), &graph.latches()}) {
    for (const Literal leaf : *leaves) place(order, leaf);
  }
  order.insert(order.end(), hinted.begin(), hinted.end());
  return order;
}

/// Each output as sent with the design's beside it.
Wires with_the_design(const Bench& bench, Wires order) {
  HashMap<std::uint32_t, Literal> designs;
  for (std::size_t s = 0; s < bench.sent.size(); ++s) {
    for (std::size_t bit = bench.sent[s].size(); bit-- > 0;) {
      designs.emplace(net_of(bench.sent[s][bit]), bench.given[s][bit]);
      order.push_back(bench.sent[s][bit]);
    }
  }
  Wires both;
  for (const Literal literal : order) {
    both.push_back(literal);
    if (const auto design = designs.find(net_of(literal)); design != designs.end())
      both.push_back(design->second);
  }
  return both;
}

/// The inputs of the bench keep their places.
Swept swept_of(const Bench& bench, const GoalWatch& watch, Sweep& sweep, std::size_t goals,
               const Context& context) {
  Graph& graph = sweep.question.graph;
  const Literal stepping = bench.clocking.stepping;
  Wires roots{bench.consistent, graph.any(sweep.question.alarms)};
  // A loop may hold cycles with the enable low. A goal that it never meets is overdue all along.
  const Literal stays = graph.but_not(watch.late, bench.clocking.resetting);
  for (std::size_t n = 0; n < watch.marks.size(); ++n) {
    const Literal mark = watch.marks[n];
    roots.push_back(
        n < goals ? graph.but_not(stays, graph.but_not(stepping, graph.but_not(sweep.whole, mark)))
                  : graph.both(stepping, mark));
  }
  const std::size_t first_wire = roots.size();
  roots.push_back(bench.deviating);
  for (const Wires& word : bench.sent) roots.insert(roots.end(), word.begin(), word.end());
  const std::size_t first_hint = roots.size();
  const Wires order = with_the_design(bench, sweep.order);
  roots.insert(roots.end(), order.begin(), order.end());
  watch.cut(graph, roots);

  const auto hints = roots.begin() + static_cast<std::ptrdiff_t>(first_hint);
  Question merged = with_equal_latches_merged({.graph = std::move(graph),
                                               .alarms = Wires(roots.begin(), hints),
                                               .calm = bench.calm,
                                               .registers = {Wires(hints, roots.end())}},
                                              context);
  Swept swept{std::move(merged.graph)};
  Graph& own = swept.graph;
  Copy named(own, own);
  Wires untied;
  for (const Literal wire : std::span(merged.alarms).subspan(first_wire)) {
    if (own.nets()[net_of(wire)].kind != Graph::Kind::gate || named.find(wire)) continue;
    const Literal variable = own.input();
    named.bind(wire, variable);
    untied.push_back(own.differ(variable, wire));
  }
  for (const Literal latch : Wires(own.latches())) own.set_next(latch, named(own.next(latch)));
  const Literal consistent = named(merged.alarms[0]);
  swept.possible = own.but_not(consistent, own.any(untied));
  swept.alarm = named(merged.alarms[1]);
  for (std::size_t n = 2; n < first_wire; ++n)
    (n - 2 < goals ? swept.neglects : swept.fair).push_back(named(merged.alarms[n]));
  swept.order = order_of_leaves(own, named(merged.registers[0]));
  return swept;
}

/// A latch has two variables, of which the second is its next value.
class Sweeper {
 public:
  Sweeper(const Swept& swept, bdd::Session& session, const Context& context)
      : swept_(swept), context_(context) {
    const Graph& graph = swept.graph;
    std::vector<unsigned> blocks;
    Wires nexts;
    bdd::Variable variable = 0;
    for (const Literal leaf : swept.order) {
      const bool is_latch = graph.nets()[net_of(leaf)].kind == Graph::Kind::latch;
      variables_[net_of(leaf)] = variable;
      (is_latch ? latches_ : inputs_).push_back(variable);
      if (is_latch) nexts.push_back(graph.next(leaf));
      variable += blocks.emplace_back(is_latch ? 2 : 1);
    }
    session.allow_sifting(blocks, true);
    next_ = diagrams(nexts);
    possible_ = diagrams({swept.possible})[0];
    std::set<bdd::Variable> read;
    for (std::size_t n = 0; n < latches_.size(); ++n) {
      step_.set(latches_[n], next_[n]);
      a_cycle_on_.set(latches_[n] + 1, bdd::variable(latches_[n]));
      for (const bdd::Variable one : next_[n].support()) read.insert(one);
    }
    std::vector<bdd::Variable> unread = inputs_;
    std::erase_if(unread, [&](bdd::Variable one) { return read.contains(one); });
    unread_ = bdd::set_of(unread);
    input_set_ = bdd::set_of(inputs_);
  }

  std::optional<Finding> run() {
    const Bdd alarms = possible_ & diagrams({swept_.alarm})[0];
    const Bdd alarming = bdd::exists(alarms, input_set_);
    const std::vector<Factor> factors = relation();
    rings_ = {bdd::cube(latches_, bdd::Point(inputs_.size() + 2 * latches_.size()))};
    Bdd reached = rings_[0];
    while (!rings_.back().is_false()) {
      context_.check();
      if (!(rings_.back() & alarming).is_false()) {
        const bdd::Point last = (rings_.back() & alarms).witness();
        Finding finding{run_to(last, rings_.size() - 1)};
        finding.run.push_back(inputs_at(last));
        return finding;
      }
      Bdd image = rings_.back();
      for (const auto& [cycles, done] : factors) image = bdd::exists_both(image, cycles, done);
      rings_.push_back(a_cycle_on_(image) - reached);
      reached |= rings_.back();
    }
    const std::vector<Bdd> fair = diagrams(swept_.fair);
    for (std::size_t goal = 0; goal < swept_.neglects.size(); ++goal) {
      std::optional<Finding> finding =
          loop_among(reached, possible_ & diagrams({swept_.neglects[goal]})[0], fair);
      if (!finding) continue;
      finding->goal = goal;
      return finding;
    }
    return std::nullopt;
  }

 private:
  /// A conjunct of the relation of a cycle, and the variables that no later one reads.
  struct Factor {
    Bdd cycles;
    Bdd done{true};
  };

  [[nodiscard]] std::vector<Bdd> diagrams(Wires literals) const {
    const Graph& graph = swept_.graph;
    const std::size_t count = literals.size();
    literals.insert(literals.end(), swept_.order.begin(), swept_.order.end());
    const Netlist netlist =
        netlist_of(graph, {static_cast<unsigned>(graph.inputs().size())}, literals);
    HashMap<std::uint32_t, bdd::Variable> by_net;
    for (std::size_t n = 0; n < swept_.order.size(); ++n)
      by_net[net_of(literals[count + n])] = variables_.at(net_of(swept_.order[n]));
    return bdd::diagrams_of(netlist, std::span(literals).first(count),
                            [&](std::uint32_t net) { return bdd::variable(by_net.at(net)); });
  }

  [[nodiscard]] std::vector<Factor> relation() const {
    constexpr std::size_t kMostNodes = 5'000;
    std::vector<Factor> factors{{bdd::exists(possible_, unread_)}, {Bdd(true)}};
    for (std::size_t n = 0; n < latches_.size(); ++n) {
      const Bdd follows = bdd::variable(latches_[n] + 1, false) ^ next_[n];
      const Bdd both = factors.back().cycles & follows;
      if (both.size() <= kMostNodes) {
        factors.back().cycles = both;
      } else {
        factors.push_back({follows});
      }
    }
    std::map<bdd::Variable, std::size_t> last_reader;
    for (std::size_t n = 0; n < factors.size(); ++n) {
      for (const bdd::Variable one : factors[n].cycles.support()) last_reader[one] = n;
    }
    std::vector<std::vector<bdd::Variable>> done(factors.size());
    for (const auto* present : {&inputs_, &latches_}) {
      for (const bdd::Variable one : *present) done[last_reader[one]].push_back(one);
    }
    for (std::size_t n = 0; n < factors.size(); ++n) factors[n].done = bdd::set_of(done[n]);
    return factors;
  }

  /// The states that have one of `cycles` into `states`.
  [[nodiscard]] Bdd before(const Bdd& states, const Bdd& cycles) const {
    context_.check();
    return bdd::exists_both(cycles, step_(states), input_set_);
  }

  /// A loop of `cycles` among `states`, in which each of `fair` shows.
  std::optional<Finding> loop_among(Bdd states, const Bdd& cycles, const std::vector<Bdd>& fair) {
    const Bdd moves = bdd::exists(cycles, unread_);
    std::vector<Bdd> marked;
    marked.reserve(fair.size());
    for (const Bdd& mark : fair) marked.push_back(bdd::exists_both(cycles, mark, unread_));
    // By mark: the states by their distance from a cycle that shows it.
    std::vector<std::vector<Bdd>> ways(fair.size());
    for (Bdd wider; wider != states;) {
      wider = states;
      for (std::size_t n = 0; n < fair.size(); ++n) {
        ways[n] = {states & before(states, marked[n])};
        Bdd near = ways[n][0];
        while (!ways[n].back().is_false() && near != states) {
          ways[n].push_back((states & before(ways[n].back(), moves)) - near);
          near |= ways[n].back();
        }
        states = near;
      }
    }
    if (states.is_false()) return std::nullopt;

    // Rounds through all marks, until one starts where an earlier one did.
    const std::size_t depth = first_with(rings_, states);
    bdd::Point at = (rings_[depth] & states).witness();
    Finding finding{run_to(at, depth)};
    const auto go = [&](const Bdd& by, const Bdd& to) {
      context_.check();
      const bdd::Point cycle = (bdd::cube(latches_, at) & by & step_(to)).witness();
      finding.run.push_back(inputs_at(cycle));
      for (std::size_t n = 0; n < latches_.size(); ++n) at[latches_[n]] = next_[n].at(cycle);
    };
    std::map<bdd::Point, std::size_t> starts;
    while (starts.emplace(at, finding.run.size()).second) {
      for (std::size_t n = 0; n < fair.size(); ++n) {
        for (std::size_t left = first_with(ways[n], bdd::cube(latches_, at)); left-- > 0;)
          go(cycles, ways[n][left]);
        go(cycles & fair[n], states);
      }
    }
    finding.loop_start = starts.at(at);
    return finding;
  }

  static std::size_t first_with(const std::vector<Bdd>& sets, const Bdd& states) {
    const auto found =
        std::ranges::find_if(sets, [&](const Bdd& set) { return !(set & states).is_false(); });
    ensure(found != sets.end(), "a state of a sweep is in one of its rings");
    return static_cast<std::size_t>(found - sets.begin());
  }

  /// To a state of that ring.
  [[nodiscard]] sat::Run run_to(bdd::Point at, std::size_t ring) const {
    sat::Run run(ring);
    while (ring-- > 0) {
      context_.check();
      at = (rings_[ring] & step_(bdd::cube(latches_, at)) & possible_).witness();
      run[ring] = inputs_at(at);
    }
    return run;
  }

  [[nodiscard]] std::vector<bool> inputs_at(const bdd::Point& cycle) const {
    std::vector<bool> values;
    for (const Literal input : swept_.graph.inputs())
      values.push_back(cycle[variables_.at(net_of(input))]);
    return values;
  }

  const Swept& swept_;
  const Context& context_;
  HashMap<std::uint32_t, bdd::Variable> variables_;  ///< By net.
  std::vector<bdd::Variable> inputs_;
  std::vector<bdd::Variable> latches_;
  std::vector<Bdd> next_;  ///< For each of `latches_`.
  Bdd possible_;
  Bdd input_set_;
  Bdd unread_;  ///< The set of the inputs that no latch reads.
  bdd::Substitution step_;
  bdd::Substitution a_cycle_on_;
  std::vector<Bdd> rings_;  ///< The states by their distance from power-on.
};

}  // namespace

void sweep_claims(const Bench& bench, const GoalWatch& watch, Sweep sweep,
                  const std::vector<Goal>& goals, Verdict& verdict, const Context& context) {
  const Swept swept = swept_of(bench, watch, sweep, goals.size(), context);
  std::optional<Finding> finding;
  const std::size_t variables = swept.graph.inputs().size() + 2 * swept.graph.latches().size();
  bdd::run(variables, context, [&](bdd::Session& session) {
    session.allow(kStepsOfASweep);
    finding = Sweeper(swept, session, context).run();
  });
  verdict.inductions = 0;
  verdict.sweeps = 1;
  if (!finding) return;

  verdict.status = Status::refuted;
  for (std::vector<bool>& inputs : finding->run) inputs.resize(bench.graph.inputs().size());
  if (!finding->goal && !watch.cuts()) {
    verdict.refutation = sweep.refutation(finding->run);
    return;
  }
  Refutation& refutation = verdict.refutation.emplace();
  refutation.cycles = bench.cycles_of(finding->run, [](const sat::Lanes&) {});
  if (!finding->goal) return;
  refutation.property = Property::goal;
  refutation.rules = {goals[*finding->goal].name};
  refutation.loop_start = finding->loop_start;
}

}  // namespace shieldsynth::check
