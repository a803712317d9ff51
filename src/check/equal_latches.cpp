// Register correspondence, after van Eijk. All latches start at 0, so at first all are taken to
// equal the constant. A class is split whenever a cycle, from a state in which all classes hold,
// can tell its members apart. Random cycles do most of that, and the solver finds the rest, such as
// the upper bits of a counter. When no cycle can, the classes hold for ever.
#include <algorithm>
#include <utility>

#include "question.hpp"

namespace shieldsynth::check {
namespace {

constexpr Effort kEffortOfMerging = 300'000'000;

class LatchClasses {
 public:
  LatchClasses(const Question& question, const Context& context)
      : question_(question), graph_(question.graph), context_(context), lanes_(graph_) {
    Wires roots = question.alarms;
    roots.push_back(question.guess);
    for (const std::uint32_t net : graph_.cone(roots, ir::Reach::through_registers)) {
      if (graph_.nets()[net].kind == Graph::Kind::latch) latches_.push_back(literal_of(net));
    }
    leaders_.assign(latches_.size(), kLow);
  }

  void refine() {
    do {
      while (splits_in_a_burst()) start_anywhere();
    } while (finds_a_splitting_cycle());
  }

  void part_all() { leaders_ = latches_; }

  /// Puts each latch's leader for it. What no alarm needs is 0.
  void bind(Copy& copy, Graph& to) const {
    copy.bind(graph_.inputs(), to.inputs(graph_.inputs().size()));
    const tsl::robin_set<Literal> needed(latches_.begin(), latches_.end());
    for (const Literal latch : graph_.latches()) {
      if (!needed.contains(latch)) copy.bind(latch, kLow);
    }
    for (std::size_t n = 0; n < latches_.size(); ++n) copy.bind(latches_[n], copy(leaders_[n]));
    copy.close();
  }

 private:
  void start_anywhere() {
    for (std::size_t n = 0; n < latches_.size(); ++n) {
      lanes_.set(latches_[n], leaders_[n] == latches_[n] ? lanes_.dice() : lanes_[leaders_[n]]);
    }
  }

  /// The first cycle has the inputs that are there.
  bool splits_in_a_burst() {
    constexpr int kCycles = 24;
    context_.check();
    std::vector<std::uint64_t> histories(leaders_.begin(), leaders_.end());
    std::uint64_t of_constant = kLow;
    for (int cycle = 0; cycle < kCycles; ++cycle) {
      lanes_.evaluate();
      lanes_.advance();
      lanes_.stir(question_.calm);
      of_constant = mix(of_constant + 1);
      for (std::size_t n = 0; n < latches_.size(); ++n)
        histories[n] = mix(histories[n] + 1) + lanes_[latches_[n]];
    }
    HashMap<std::uint64_t, Literal> firsts{{of_constant, kLow}};
    const Wires before = leaders_;
    for (std::size_t n = 0; n < latches_.size(); ++n) {
      leaders_[n] = firsts.try_emplace(histories[n], latches_[n]).first->second;
    }
    return leaders_ != before;
  }

  bool finds_a_splitting_cycle() {
    Graph merged;
    Copy copy(graph_, merged);
    bind(copy, merged);
    Wires differences;
    for (std::size_t n = 0; n < latches_.size(); ++n) {
      const Literal own = copy(graph_.next(latches_[n]));
      differences.push_back(merged.differ(own, copy(graph_.next(leaders_[n]))));
    }
    sat::Solver solver(merged, sat::Solver::Start::anywhere, kEffortOfMerging, context_);
    if (!solver.solve({solver.at(merged.any(differences), 0)})) return false;
    for (const Wires* leaves : {&graph_.inputs(), &std::as_const(latches_)}) {
      for (const Literal leaf : *leaves)
        lanes_.set(leaf, solver.holds(copy(leaf), 0) ? UINT64_MAX : 0);
    }
    ensure(splits_in_a_burst(), "a cycle that tells two latches apart splits their class");
    return true;
  }

  const Question& question_;
  const Graph& graph_;
  const Context& context_;
  sat::Lanes lanes_;
  Wires latches_;
  Wires leaders_;  ///< For each latch, the first of its class, or `kLow`.
};

}  // namespace

Question with_equal_latches_merged(const Question& question, const Context& context) {
  LatchClasses classes(question, context);
  if (!unless_too_large(context, [&] { return classes.refine(), true; })) classes.part_all();

  Question merged;
  Copy copy(question.graph, merged.graph);
  classes.bind(copy, merged.graph);
  merged.alarms = copy(question.alarms);
  merged.calm = copy(question.calm);
  merged.guard = copy(question.guard);
  merged.guess = copy(question.guess);
  for (const Topic& topic : question.topics) {
    Topic& image = merged.topics.emplace_back(Topic{copy(topic.facts)});
    for (const Count& count : topic.counts) image.counts.push_back({copy(count.bits), count.top});
  }
  for (const Wires& held : question.registers) merged.registers.push_back(copy(held));
  return merged;
}

}  // namespace shieldsynth::check
