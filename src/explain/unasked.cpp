#include "shieldsynth/explain/unasked.hpp"

#include <algorithm>
#include <array>

#include "shieldsynth/correct/safe_step.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {
namespace {

using Outcome = TraceSearch::Outcome;

bool is_left_to_chance(const Signal& signal) {
  return signal.is_output() && !signal.safe &&
         (signal.type.kind == TypeKind::boolean || signal.type.kind == TypeKind::enumeration);
}

/// Adds watchers to a shield's circuit, and searches for a run that sets one off.
class Prober {
 public:
  Prober(const Specification& specification, const ShieldCircuit& circuit, const Context& context)
      : specification_(specification),
        signals_(specification.signals),
        circuit_(circuit),
        context_(context),
        builder_(circuit.module),
        numbers_(builder_) {}

  void probe(Unasked::Overstep& overstep) {
    using Verdict = Unasked::Verdict;
    const Signal& signal = signals_[overstep.signal];
    const ir::Id sent = circuit_.corrected[overstep.signal];
    const ir::Id oversteps =
        builder_.invert(safe_step(builder_, signal, sent, given(overstep.signal)));
    const TraceSearch any = search(oversteps);
    if (any.outcome == Outcome::impossible) overstep.verdict = Verdict::never;
    if (any.outcome != Outcome::found) return;

    const ir::Id before = builder_.add_register(
        {.initial = signal.type.bits_of(signal.from.value_or(signal.safe.value()))},
        signal.type.width());
    builder_.set_next(before, sent);
    const TraceSearch anew =
        search(builder_.both(oversteps, builder_.invert(builder_.equal(sent, before))));
    overstep.verdict = anew.outcome == Outcome::found        ? Verdict::changes
                       : anew.outcome == Outcome::impossible ? Verdict::keeps
                                                             : Verdict::may_keep;
    overstep.run = replayed(anew.outcome == Outcome::found ? anew : any);
  }

  void probe(Unasked::Tie& tie) {
    std::vector<ir::Id> other = circuit_.corrected;
    std::vector<std::size_t> free;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (!is_left_to_chance(signals_[i])) continue;
      other[i] = builder_.input("", signals_[i].type.width());
      free.push_back(i);
    }
    std::vector<ir::Id> differences;
    differences.reserve(free.size());
    for (const std::size_t i : free)
      differences.push_back(builder_.invert(builder_.equal(other[i], circuit_.corrected[i])));
    ir::Id is_tie = builder_.all(std::array{builder_.any(differences), is_allowed(other),
                                            is_as_near(other, free), is_as_liked(other)});
    // While a goal is served, not all that is allowed is on offer.
    for (const GoalWords& goal : circuit_.goals)
      is_tie = builder_.both(is_tie, builder_.invert(goal.served));
    // Most ties show in the first step, which needs no diagram of the registers.
    TraceSearch found = search(at_first(is_tie));
    if (found.outcome != Outcome::found) found = search(is_tie);
    tie.outcome = found.outcome;
    if (found.outcome != Outcome::found) return;
    tie.run = replayed(found);
    tie.other = tie.run.corrected.back();
    for (std::size_t i = 0; i < free.size(); ++i)
      tie.other[free[i]] = found.trace.back()[signals_.size() + i];
  }

 private:
  [[nodiscard]] ir::Id given(std::size_t signal) const {
    return circuit_.module.inputs[signal].value;
  }

  ir::Id at_first(ir::Id word) {
    ir::Copier copy(builder_.module(), builder_);
    for (const ir::Register& held : builder_.module().registers)
      copy.bind(held.present, builder_.constant(held.initial, builder_.width(held.present)));
    return copy(word);
  }

  ir::Id is_allowed(const std::vector<ir::Id>& outputs) {
    ir::Copier copy(builder_.module(), builder_);
    for (std::size_t i = circuit_.input_count; i < outputs.size(); ++i)
      copy.bind(given(i), outputs[i]);
    return copy(circuit_.allowed);
  }

  ir::Id is_as_near(const std::vector<ir::Id>& other, const std::vector<std::size_t>& free) {
    std::vector<ir::Id> conditions;
    ir::Number own = numbers_.constant(0);
    ir::Number theirs = own;
    for (const std::size_t i : free) {
      const ir::Id is_kept = builder_.equal(circuit_.corrected[i], given(i));
      const ir::Id would_be_kept = builder_.equal(other[i], given(i));
      if (std::ranges::count(specification_.priority, signals_[i].name) > 0)
        conditions.push_back(builder_.equal(is_kept, would_be_kept));
      own = numbers_.sum(own, {is_kept});
      theirs = numbers_.sum(theirs, {would_be_kept});
    }
    conditions.push_back(numbers_.equal(own, theirs));
    return builder_.all(conditions);
  }

  /// Whether `other` meets the same preferences as the shield's own output.
  ir::Id is_as_liked(const std::vector<ir::Id>& other) {
    if (specification_.preferences.empty()) return builder_.truth(true);
    const Observers observers = observe(with_latches_as_inputs(specification_), context_);
    ir::Copier as_sent(observers.module, builder_);
    ir::Copier as_other(observers.module, builder_);
    const std::size_t latches = specification_.latches.size();
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      const std::size_t place = i < circuit_.input_count ? i : i + latches;
      for (ir::Copier* copy : {&as_sent, &as_other}) {
        copy->bind(observers.design[place], given(i));
        copy->bind(observers.sent[place], copy == &as_sent ? circuit_.corrected[i] : other[i]);
      }
    }
    for (std::size_t i = 0; i < latches; ++i) {
      for (ir::Copier* copy : {&as_sent, &as_other})
        copy->bind(observers.sent[circuit_.input_count + i], circuit_.flags[i].value);
    }
    for (const ir::Register& held : observers.module.registers)
      as_other.bind(held.present, as_sent(held.present));
    as_sent.close();
    std::vector<ir::Id> agreements;
    for (const ir::Id preference : observers.preferences) {
      const ir::Id is_met = as_sent(preference);
      agreements.push_back(builder_.equal(is_met, as_other(preference)));
    }
    return builder_.all(agreements);
  }

  TraceSearch search(ir::Id bad) {
    // A third of a second each, and so many undecided ones suggest that the rest would be too.
    constexpr std::uint64_t kEffort = 6'000'000;
    constexpr unsigned kMostUndecided = 4;
    if (builder_.is(bad, 0)) return {Outcome::impossible};
    if (undecided_ == kMostUndecided) return {};
    TraceSearch found = shortest_trace(builder_.module(), bad, {}, kEffort, context_);
    if (found.outcome == Outcome::undecided) ++undecided_;
    return found;
  }

  [[nodiscard]] ShownRun replayed(const TraceSearch& found) const {
    ShownRun run;
    CircuitRunner runner(circuit_);
    for (Values letter : found.trace) {
      letter.resize(signals_.size());
      run.corrected.push_back(runner.step(letter));
      // Only a latch remembers a misstep, so without one the design may as well have been right.
      const bool is_last = run.corrected.size() == found.trace.size();
      run.design.push_back(is_last || !specification_.latches.empty() ? letter
                                                                      : run.corrected.back());
    }
    return run;
  }

  const Specification& specification_;
  const std::vector<Signal>& signals_;
  const ShieldCircuit& circuit_;
  const Context& context_;
  ir::Builder builder_;
  ir::Numbers numbers_;
  unsigned undecided_ = 0;
};

}  // namespace

Unasked open_questions(const Specification& specification) {
  Unasked questions;
  Integer alternatives = 0;
  for (std::size_t i = 0; i < specification.signals.size(); ++i) {
    const Signal& signal = specification.signals[i];
    if (signal.safe) questions.oversteps.push_back({i});
    if (is_left_to_chance(signal)) alternatives += signal.type.high;
  }
  // The shield of a circuit's game costs far more than its verdict.
  const bool has_circuit = has_circuit_rule(specification);
  const bool has_written =
      std::ranges::count(specification.rules, RuleKind::written, &Rule::kind) > 0;
  if (alternatives > 1 && has_written && !has_circuit) questions.tie.outcome = Outcome::undecided;
  return questions;
}

void answer(Unasked& questions, const Specification& specification, const Context& context) {
  const bool asks_for_tie = questions.tie.outcome == Outcome::undecided;
  if (questions.oversteps.empty() && !asks_for_tie) return;
  const std::optional<Synthesis> synthesis = unless_too_large(
      context, [&] { return synthesize(specification, {.kind = Kind::permissive}, context); });
  if (!synthesis) return;
  Prober prober(specification, synthesis->shield.value().circuit, context);
  for (Unasked::Overstep& overstep : questions.oversteps) prober.probe(overstep);
  if (asks_for_tie) prober.probe(questions.tie);
}

}  // namespace shieldsynth
