#include "piecemeal.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::check {
namespace {

using NetTest = std::function<bool(std::uint32_t)>;

/// The free gates that some other gate reads.
Wires border_of(const Graph& graph, const NetTest& is_free) {
  const std::vector<Graph::Net>& nets = graph.nets();
  Wires border;
  for (std::uint32_t net = 0; net < nets.size(); ++net) {
    const auto& [kind, gate] = nets[net];
    if (kind != Graph::Kind::gate || is_free(net)) continue;
    for (const Literal operand : {gate.select, gate.high, gate.low}) {
      if (nets[net_of(operand)].kind == Graph::Kind::gate && is_free(net_of(operand)))
        border.push_back(literal_of(net_of(operand)));
    }
  }
  sort_unique(border);
  return border;
}

/// One cycle of a graph, with free inputs for some gates.
class CoarseCycle {
 public:
  CoarseCycle(const Graph& whole, const NetTest& is_free, const Context& context)
      : copy_(whole, graph_),
        solver_(graph_, sat::Solver::Start::anywhere, kEffortOfACycle, context),
        context_(context) {
    for (const Literal gate : border_of(whole, is_free)) copy_.bind(gate, graph_.input());
  }

  void grant(const Wires& facts) {
    for (const Literal fact : facts) solver_.add({solver_.at(copy_(fact), 0)});
  }

  void grant_either(Literal a, Literal b) {
    const int first = solver_.at(copy_(a), 0);
    solver_.add({first, solver_.at(copy_(b), 0)});
  }

  bool shows_either(Literal a, Literal b) {
    const auto can_fail = [&] {
      const int first = solver_.at(copy_(a), 0);
      return solver_.solve({-first, -solver_.at(copy_(b), 0)});
    };
    return !unless_too_large(context_, can_fail).value_or(true);
  }

  /// Leaves in `open` the duties that it cannot show.
  void show(Wires& open) {
    std::erase_if(open, [&](Literal duty) {
      if (!shows_either(duty, kLow)) return false;
      grant({duty});
      return true;
    });
  }

 private:
  static constexpr Effort kEffortOfACycle = 2'000'000'000;

  Graph graph_;
  Copy copy_;
  sat::Solver solver_;
  const Context& context_;
};

/// By net: whether it reads one of these leaves in this cycle.
std::vector<bool> readers_of(const Graph& graph, const Wires& leaves) {
  const std::vector<Graph::Net>& nets = graph.nets();
  std::vector<bool> reads(nets.size());
  for (const Literal leaf : leaves) reads[net_of(leaf)] = true;
  for (std::size_t net = 0; net < nets.size(); ++net) {
    const auto& [kind, gate] = nets[net];
    if (kind == Graph::Kind::gate)
      reads[net] =
          reads[net_of(gate.select)] || reads[net_of(gate.high)] || reads[net_of(gate.low)];
  }
  return reads;
}

/// By owner, the leaves that are its alone.
std::vector<Wires> own_leaves(std::span<const Topic> claimed) {
  HashMap<std::uint32_t, std::size_t> owners{{0, claimed.size()}};
  for (std::size_t n = 0; n < claimed.size(); ++n) {
    for (const Literal leaf : claimed[n].facts) {
      if (owners.emplace(net_of(leaf), n).first->second != n) owners[net_of(leaf)] = claimed.size();
    }
  }
  std::vector<Wires> own(claimed.size());
  for (std::size_t n = 0; n < claimed.size(); ++n) {
    for (const Literal leaf : claimed[n].facts) {
      if (owners.at(net_of(leaf)) == n) own[n].push_back(leaf);
    }
  }
  return own;
}

}  // namespace

bool proves_piecemeal(Question question, const Wires& shared, const std::vector<Owner>& owners,
                      const Context& context) {
  // Topics carry the literals through the merging: conjuncts, missteps and each owner's leaves.
  question.topics = {{shared}, {}};
  for (const Owner& owner : owners) {
    question.topics[0].facts.push_back(owner.states);
    question.topics[1].facts.push_back(owner.misstep);
    question.topics.push_back({owner.leaves});
  }
  question = with_equal_latches_merged(question, context);
  Graph& graph = question.graph;
  const Wires& conjuncts = question.topics[0].facts;
  const std::vector<Wires> leaves = own_leaves(std::span(question.topics).subspan(2));
  Copy a_cycle_on(graph, graph);
  for (const Literal latch : graph.latches()) a_cycle_on.bind(latch, graph.next(latch));
  const Wires later = a_cycle_on(conjuncts);

  sat::Lanes start(graph);
  start.evaluate();
  if (!std::ranges::all_of(conjuncts, [&](Literal one) { return start.holds(one); })) return false;

  std::vector<unsigned> owners_read(graph.nets().size());
  for (const Wires& own : leaves) {
    const std::vector<bool> reads = readers_of(graph, own);
    for (std::size_t net = 0; net < reads.size(); ++net) owners_read[net] += reads[net] ? 1 : 0;
  }

  const std::vector<bool> reads_input = readers_of(graph, graph.inputs());
  const NetTest is_private = [&](std::uint32_t net) {
    return owners_read[net] == 1 && reads_input[net];
  };
  const Wires border = border_of(graph, is_private);
  CoarseCycle between(graph, is_private, context);
  between.grant(Wires(conjuncts.begin(), conjuncts.begin() + std::ssize(shared)));

  Wires open(later.begin(), later.begin() + std::ssize(shared));
  for (std::size_t n = 0; n < owners.size(); ++n) {
    const std::vector<bool> reads = readers_of(graph, leaves[n]);
    CoarseCycle own(
        graph, [&](std::uint32_t net) { return owners_read[net] > 0 && !reads[net]; }, context);
    own.grant({conjuncts[shared.size() + n]});
    Wires duties;
    for (const std::size_t alarm : owners[n].alarms)
      duties.push_back(inverted(std::exchange(question.alarms[alarm], kLow)));
    duties.push_back(later[shared.size() + n]);
    own.show(duties);
    open.insert(open.end(), duties.begin(), duties.end());
    const Literal misstep = question.topics[1].facts[n];
    for (const Literal gate : border) {
      for (const Literal value : {gate, inverted(gate)}) {
        if (reads[net_of(gate)] && own.shows_either(misstep, value))
          between.grant_either(misstep, value);
      }
    }
  }
  for (const Literal alarm : question.alarms) {
    if (alarm != kLow) open.push_back(inverted(alarm));
  }

  between.show(open);
  if (open.empty()) return true;

  CoarseCycle whole(
      graph, [](std::uint32_t) { return false; }, context);
  whole.grant(conjuncts);
  whole.show(open);
  return open.empty();
}

}  // namespace shieldsynth::check
