// The safety game as the textbook has it: take away each state in which some legal input leaves
// no output that stays among the states left, until none goes. Then likewise the goals'.
#include <algorithm>

#include "reachable.hpp"
#include "rulebook.hpp"
#include "shieldsynth/bdd/circuits.hpp"

namespace shieldsynth::check {
namespace {

/// For each order of the variables: about ten seconds.
constexpr std::uint64_t kStepsOfAGame = 200'000'000;

class Fixpoint {
 public:
  Fixpoint(Observed& observed, const Stakes& stakes, const Wires& order)
      : observed_(observed), stakes_(stakes) {
    const Graph& graph = observed.graph;
    if (stakes.with_goals) {
      conditions_ = observed.goals;
      conditions_.insert(conditions_.end(), observed.promises.begin(), observed.promises.end());
    }
    Wires roots{stakes.breach, stakes.illegal, stakes.care};
    roots.insert(roots.end(), conditions_.begin(), conditions_.end());
    const std::vector<std::uint32_t> cone = graph.cone(roots, ir::Reach::through_registers);
    HashSet<std::uint32_t> unplaced;
    for (const std::uint32_t net : cone) {
      if (graph.nets()[net].kind != Graph::Kind::gate) unplaced.insert(net);
    }
    for (const Wires* leaves : {&order, &graph.inputs(), &graph.latches()}) {
      for (const Literal leaf : *leaves) {
        if (unplaced.erase(net_of(leaf)) > 0) order_.push_back(leaf);
      }
    }
  }

  std::optional<Literal> run(const Context& context) {
    std::optional<Literal> result;
    bdd::run(order_.size() + 1, context, [&](bdd::Session& session) {
      session.within(kStepsOfAGame, [&] { result = solve(context); });
    });
    return result;
  }

 private:
  /// Of the breach, the illegal inputs and the care set, of each variable's next value, and of
  /// the conditions.
  [[nodiscard]] std::vector<bdd::Bdd> diagrams() const {
    const Graph& graph = observed_.graph;
    Wires literals{stakes_.breach, stakes_.illegal, stakes_.care};
    for (const Literal leaf : order_) literals.push_back(graph.next(leaf));
    literals.insert(literals.end(), conditions_.begin(), conditions_.end());
    const std::size_t count = literals.size();
    literals.insert(literals.end(), order_.begin(), order_.end());
    const Netlist netlist =
        netlist_of(graph, {static_cast<unsigned>(graph.inputs().size())}, literals);
    HashMap<std::uint32_t, bdd::Variable> variables;
    for (bdd::Variable n = 0; n < order_.size(); ++n) variables[net_of(literals[count + n])] = n;
    return bdd::diagrams_of(netlist, std::span(literals).first(count),
                            [&](std::uint32_t net) { return bdd::variable(variables.at(net)); });
  }

  Literal solve(const Context& context) {
    const std::vector<bdd::Bdd> functions = diagrams();
    HashSet<std::uint32_t> outputs;
    for (const Wires& word : std::span(observed_.sent).subspan(observed_.input_count))
      outputs.insert(word.begin(), word.end());
    bdd::Substitution step;
    std::vector<bdd::Variable> ours;
    std::vector<bdd::Variable> theirs;
    for (bdd::Variable n = 0; n < order_.size(); ++n) {
      if (observed_.graph.nets()[net_of(order_[n])].kind == Graph::Kind::latch) {
        step.set(n, functions[3 + n]);
      } else {
        (stakes_.is_helped || outputs.contains(order_[n]) ? ours : theirs).push_back(n);
      }
    }
    const bdd::Bdd our_set = bdd::set_of(ours);
    const bdd::Bdd their_set = bdd::set_of(theirs);
    const bdd::Bdd& care = functions[2];
    const bdd::Bdd legal = care - functions[1];
    const bdd::Point start(order_.size() + 1, false);

    // A step is judged again only on the states that have just lost.
    bdd::Bdd good = legal - functions[0];
    if (stakes_.gives_answerable)
      return gates_of_diagram(observed_.graph, bdd::exists(!functions[0], our_set), order_);
    bdd::Bdd winning = care;
    while (true) {
      context.check();
      const bdd::Bdd lost =
          bdd::exists_both(winning, legal - bdd::exists(good, our_set), their_set);
      winning -= lost;
      if (!stakes_.may_start_lost && !winning.at(start)) return kLow;
      if (lost.is_false() || stakes_.is_one_step) break;
      good = (good - lost) - step(bdd::simplified(lost, care));
    }
    if (stakes_.with_goals) {
      const auto forcing = [&](const bdd::Bdd& steps) {
        context.check();
        return !bdd::exists(legal - bdd::exists_both(good, steps, our_set), their_set);
      };
      winning =
          meeting_goals(winning, std::span(functions).last(conditions_.size()), step, forcing);
      if (!stakes_.may_start_lost && !winning.at(start)) return kLow;
    }
    return gates_of_diagram(observed_.graph, bdd::simplified(winning, care), order_);
  }

  /// `forcing` gives the states in which each legal input has an answer among some steps.
  template <class Forcing>
  [[nodiscard]] bdd::Bdd meeting_goals(bdd::Bdd winning, std::span<const bdd::Bdd> conditions,
                                       const bdd::Substitution& step,
                                       const Forcing& forcing) const {
    const std::size_t goals = observed_.goals.size();
    const auto reaching = [&](const bdd::Bdd& met) {
      const bdd::Bdd arrives = met & step(winning);
      bdd::Bdd near;
      for (std::optional<bdd::Bdd> before; before != near;) {
        before = near;
        const bdd::Bdd gains = arrives | step(near);
        near = winning & forcing(gains);
        for (const bdd::Bdd& kept : conditions.subspan(goals)) {
          bdd::Bdd waiting = winning;
          for (bdd::Bdd wider; wider != waiting;) {
            wider = waiting;
            waiting &= forcing(gains | (step(wider) - kept));
          }
          near |= waiting;
        }
      }
      return near;
    };
    for (bdd::Bdd before; before != winning;) {
      before = winning;
      for (const bdd::Bdd& met : conditions.first(goals)) winning = reaching(met);
    }
    return winning;
  }

  Observed& observed_;
  Stakes stakes_;
  Wires conditions_;  ///< The goals and then the promises, if they are at stake.
  Wires order_;       ///< By variable.
};

}  // namespace

Literal gates_of_diagram(Graph& graph, const bdd::Bdd& function, const Wires& order) {
  if (function.is_true() || function.is_false()) return function.is_true() ? kHigh : kLow;
  ir::Builder builder;
  Wires reads;
  bdd::add_table(builder, function, "", [&](bdd::Variable variable) {
    reads.push_back(order[variable]);
    return builder.input("", 1);
  });
  // The builder makes no table of a single bit.
  if (reads.size() == 1)
    return function.at(bdd::Point(order.size(), true)) ? reads[0] : inverted(reads[0]);
  const ir::Table& table = *builder.module().tables.at(0);
  Wires made;
  const auto image = [&](Node node) {
    return is_leaf(node) ? (node == kTrue ? kHigh : kLow) : made[node];
  };
  for (const auto& [read, low, high] : table.branches)
    made.push_back(graph.select(reads[read], image(high), image(low)));
  return image(table.root);
}

Literal winning_states(Observed& observed, const Stakes& stakes, const Context& context) {
  if (stakes.breach == kLow && !stakes.with_goals) return kHigh;
  for (const Wires& order : observed.orders) {
    if (const auto found = Fixpoint(observed, stakes, order).run(context)) return *found;
  }
  context.refuse("the game of these rules is too large for the checker");
}

}  // namespace shieldsynth::check
