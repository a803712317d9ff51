#include "seat.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {

Rulebook& Shelf::book_of(const Specification& part) {
  std::unique_ptr<Rulebook>& book = books_[likeness_of(part)];
  if (!book) book = std::make_unique<Rulebook>(part, context_);
  return *book;
}

Seat::Seat(Bench& bench, const Specification& part, Rulebook& book)
    : bench_(bench), part_(part), gates_(book.gates()), sent_(gates_.graph, bench.graph) {
  bind_signals(sent_, of_part(bench.sent));
  held_ = sent_(gates_.graph.latches());
  sent_.close([&](Literal latch, Literal next) {
    return bench.clocking.clocked(bench.graph, latch, next);
  });
}

Seat::Seat(Bench& bench, const Specification& part, Rulebook& book, const Wires& held,
           const Wires& present)
    : bench_(bench),
      part_(part),
      gates_(book.gates()),
      sent_(gates_.graph, bench.graph),
      held_(held) {
  bind_signals(sent_, of_part(bench.sent));
  sent_.bind(gates_.graph.latches(), present);
  for (std::size_t n = 0; n < held.size(); ++n) {
    const Literal next = sent_(gates_.graph.next(gates_.graph.latches()[n]));
    bench.graph.set_next(held[n], bench.clocking.clocked(bench.graph, held[n], next));
  }
}

std::vector<Wires> Seat::of_part(const std::vector<Wires>& words) const {
  std::vector<Wires> own;
  own.reserve(part_.signals.size());
  for (const Signal& signal : part_.signals) own.push_back(words[bench_.index_of(signal.name)]);
  return own;
}

void Seat::bind_signals(Copy& copy, const std::vector<Wires>& sent) const {
  const std::vector<Wires> given = of_part(bench_.given);
  for (std::size_t s = 0; s < sent.size(); ++s) {
    copy.bind(gates_.design[s], given[s]);
    copy.bind(gates_.sent[s], sent[s]);
  }
}

Copy Seat::with_outputs(const std::vector<Wires>& sent) {
  Copy copy(gates_.graph, bench_.graph);
  bind_signals(copy, sent);
  copy.bind(gates_.graph.latches(), sent_(gates_.graph.latches()));
  return copy;
}

Topic Seat::topic() {
  Topic topic{sent_(gates_.topic.facts)};
  for (const Count& count : gates_.topic.counts)
    topic.counts.push_back({sent_(count.bits), count.top});
  return topic;
}

Wires Seat::order() {
  Copy copy(gates_.graph, bench_.graph);
  bind_signals(copy, of_part(bench_.sent));
  copy.bind(gates_.graph.latches(), held_);
  return copy(gates_.orders.front());
}

/// A code that names no value breaks its own rule, and the others read it as the nearest value.
void Seat::claim_rule_flags() {
  std::vector<Wires> nearest;
  for (const Wires& word : gates_.nearest) nearest.push_back(sent_(word));
  Copy as_read = with_outputs(nearest);
  Copy as_given = with_outputs(of_part(bench_.given));
  for (std::size_t n = 0; n < part_.rules.size(); ++n) {
    const Rule& rule = part_.rules[n];
    const std::string name = rule_flag_name(rule.name);
    const std::optional<Literal> port = bench_.flag(Flag::Role::rule, name);
    if (!port) continue;
    const auto* valid = std::get_if<ValidCodes>(rule.body.get());
    const bool reads_code =
        valid != nullptr && std::ranges::count(part_.signals, valid->name, &Signal::name) > 0;
    const Literal breach = (reads_code ? as_given : as_read)(gates_.rules[n]);
    bench_.claim_of_steps(
        {Property::status, Claim::When::while_assumed, bench_.graph.differ(*port, breach), "",
         fmt::format("{} does not say whether the design's output breaks that rule",
                     in_quotes(name)),
         name});
  }
}

/// New inputs stand for any other output. None that is right may meet a wish that the correction
/// misses, and all earlier ones that it meets.
void Seat::claim_steering(Literal wrong) {
  if (gates_.wishes.empty()) return;
  Graph& graph = bench_.graph;
  std::vector<Wires> other = of_part(bench_.given);
  const std::vector<Wires> sent = of_part(bench_.sent);
  std::vector<std::string> faults;
  for (const Preference& preference : part_.preferences) {
    faults.push_back(fmt::format("the preference {} gives way", in_quotes(preference.name)));
  }
  Wires changes;
  for (std::size_t s = gates_.input_count; s < other.size(); ++s) {
    changes.push_back(graph.differ(other[s], sent[s]));
    other[s] = graph.inputs(other[s].size());
    if (!part_.signals[s].safe) continue;
    faults.push_back(
        fmt::format("the safe value of {} gives way", in_quotes(part_.signals[s].name)));
  }
  Copy on_other = with_outputs(other);
  const Literal deviates = graph.any(changes);
  Literal is_rival = graph.but_not(deviates, on_other(wrong));
  for (std::size_t n = 0; n < gates_.wishes.size(); ++n) {
    const Literal ours = sent_(gates_.wishes[n]);
    const Literal theirs = on_other(gates_.wishes[n]);
    bench_.claim_of_steps({Property::steering, Claim::When::while_assumed,
                           graph.both(is_rival, graph.but_not(theirs, ours)), "",
                           faults[n] + ", though an output that is not wrong would meet it"});
    is_rival = graph.but_not(is_rival, graph.differ(ours, theirs));
  }
}

}  // namespace shieldsynth::check
