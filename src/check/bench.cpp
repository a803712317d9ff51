#include "bench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::check {

Subject subject_of(const Candidate& candidate, const Context& context) {
  const Netlist& netlist = candidate.netlist;
  Subject subject{
      .flags = netlist.flags, .extras = candidate.extras, .needs_reset = candidate.needs_reset};
  const Wires images = add_netlist(subject.graph, netlist, context);
  const auto image = [&](Literal bit) { return sat::signed_as(bit, images[net_of(bit)]); };
  const auto images_of = [&](Wires word) {
    std::ranges::transform(word, word.begin(), image);
    return word;
  };
  auto input = subject.graph.inputs().begin();
  for (std::size_t s = 0; s + candidate.extras.size() < netlist.widths.size(); ++s) {
    subject.given.emplace_back(input, input + netlist.widths[s]);
    input += netlist.widths[s];
    subject.sent.push_back(netlist.corrected[s].empty() ? subject.given[s]
                                                        : images_of(netlist.corrected[s]));
  }
  for (FlagNet& flag : subject.flags) flag.value = image(flag.value);
  for (const Wires& held : candidate.registers) subject.registers.push_back(images_of(held));
  subject.register_names = candidate.register_names;
  subject.register_names.resize(subject.registers.size());
  return subject;
}

Clocking::Clocking(Graph& graph, const std::vector<ExtraInput>& extras, const Wires& wires) {
  using Role = ExtraInput::Role;
  for (std::size_t n = 0; n < extras.size(); ++n) {
    if (extras[n].role == Role::enable) stepping = wires[n];
    if (extras[n].role == Role::reset) resetting = wires[n];
    if (extras[n].role == Role::reset_low) resetting = inverted(wires[n]);
  }
  stepping = graph.but_not(stepping, resetting);
}

Bench::Bench(const Specification& specification, const Subject& subject, bool is_permissive)
    : signals(specification.latches.empty() ? specification.signals
                                            : with_latches_as_inputs(specification).signals),
      clocking(graph, {}, {}),
      specification_(specification),
      subject_(subject) {
  wire_up();
  Wires changes;
  for (std::size_t s = 0; s < signals.size(); ++s)
    changes.push_back(graph.differ(given[s], sent[s]));
  deviating = graph.any(changes);
  deviated = ever(deviating);
  claim_status();
  for (const FaultLatch& latch : specification.latches) claim_latch(latch, is_permissive);
  claim_safe_values_in_reset();
}

void Bench::wire_up() {
  for (const Signal& signal : signals) {
    indices_[signal.name] = given.size();
    given.push_back(graph.inputs(signal.type.width()));
  }
  extras = graph.inputs(subject_.extras.size());
  Copy copy(subject_.graph, graph);
  for (std::size_t n = 0; n < extras.size(); ++n) {
    using Role = ExtraInput::Role;
    const Role role = subject_.extras[n].role;
    if (role != Role::free) calm.push_back(role == Role::reset ? extras[n] : inverted(extras[n]));
    if (subject_.needs_reset && (role == Role::reset || role == Role::reset_low)) {
      const Literal started = graph.latch();
      graph.set_next(started, kHigh);
      extras[n] = graph.select(started, extras[n], role == Role::reset ? kHigh : kLow);
    }
    copy.bind(subject_.extra(n), extras[n]);
  }
  clocking = Clocking(graph, subject_.extras, extras);

  const std::vector<Signal>& ports = specification_.signals;
  for (std::size_t s = 0; s < ports.size(); ++s)
    copy.bind(subject_.given[s], given[index_of(ports[s].name)]);
  sent = given;
  for (std::size_t s = 0; s < ports.size(); ++s)
    sent[index_of(ports[s].name)] = copy(subject_.sent[s]);
  for (const FlagNet& port : subject_.flags) flags_[{port.role, port.name}] = copy(port.value);
  for (const Wires& held : subject_.registers) registers.push_back(copy(held));
  copy.close();

  for (const FaultLatch& latch : specification_.latches) {
    const std::size_t s = index_of(latch.name);
    const Literal port = flags_.at({Flag::Role::latch, latch.name});
    consistent = graph.but_not(consistent, graph.differ(given[s][0], port));
    sent[s] = given[s] = {port};
  }
}

std::optional<Literal> Bench::flag(Flag::Role role, const std::string& name) const {
  const auto found = flags_.find({role, name});
  return found == flags_.end() ? std::nullopt : std::optional(found->second);
}

void Bench::claim_of_steps(Claim claim) {
  claim.fails = graph.both(clocking.stepping, claim.fails);
  claims.push_back(std::move(claim));
}

Literal Bench::ever(Literal condition) {
  const Literal latch = graph.latch();
  graph.set_next(latch, clocking.clocked(graph, latch, graph.either(latch, condition)));
  return latch;
}

/// In a shield that is correct and transparent, the first deviation is the first misstep. What else
/// is a misstep, or a recovery, depends on the kind.
void Bench::claim_status() {
  using When = Claim::When;
  const auto never = [&](std::string_view name, bool level, When when, Literal condition,
                         std::string_view though) {
    const std::optional<Literal> port = flag(Flag::Role::status, std::string(name));
    if (!port) return;
    claim_of_steps({Property::status, when, graph.both(level ? *port : inverted(*port), condition),
                    "", fmt::format("'{}' is {}, though {}", name, level ? "high" : "low", though),
                    std::string(name)});
  };
  never(kDeviating, false, When::always, deviating, "an output is changed");
  never(kDeviating, true, When::always, inverted(deviating), "no output is changed");
  never(kRecovering, false, When::always, deviating, "an output is changed");
  never(kRecovering, true, When::always, inverted(graph.either(deviating, deviated)),
        "the design has made no misstep");
  never(kAssumptionBroken, false, When::once_broken, kHigh, "an assumption is broken");
  never(kAssumptionBroken, true, When::while_assumed, kHigh, "no assumption is broken");
}

void Bench::claim_latch(const FaultLatch& latch, bool is_permissive) {
  const Literal port = given[index_of(latch.name)][0];
  const Literal cleared = latch.until ? given[index_of(*latch.until)][0] : kLow;
  const auto set_after = [&](Literal misstep) {
    const Literal set = graph.latch();
    const Literal next = graph.but_not(graph.either(port, misstep), cleared);
    graph.set_next(set, clocking.clocked(graph, set, next));
    return set;
  };
  const Literal doubt = is_permissive ? kLow : deviated;
  const Literal must = set_after(graph.but_not(deviating, doubt));
  const Literal may = set_after(graph.either(deviating, doubt));
  const auto never = [&](Literal fails, std::string_view what) {
    claim_of_steps({Property::latch, Claim::When::always, fails, "",
                    fmt::format("the latch {} is {}", in_quotes(latch.name), what), latch.name});
  };
  never(graph.but_not(must, port), "low, though it has not been cleared since a misstep");
  never(graph.but_not(port, may), "high, with no misstep since the start or since it was cleared");
}

void Bench::claim_safe_values_in_reset() {
  for (std::size_t s = 0; s < signals.size(); ++s) {
    const Signal& signal = signals[s];
    if (!signal.safe) continue;
    const Literal differs =
        graph.differ(sent[s], sat::constant_wires(signal.type.bits_of(*signal.safe)));
    claims.push_back(
        {Property::reset, Claim::When::always, graph.both(clocking.resetting, differs), "",
         fmt::format("in reset, {} is not sent as its safe value", in_quotes(signal.name))});
  }
}

std::vector<Cycle> Bench::cycles_of(const sat::Run& run,
                                    const std::function<void(const sat::Lanes&)>& visit) const {
  sat::Lanes lanes(graph);
  std::vector<Cycle> cycles;
  for (const std::vector<bool>& inputs : run) {
    lanes.set_inputs(inputs);
    lanes.evaluate();
    Cycle& cycle = cycles.emplace_back();
    for (const Signal& signal : specification_.signals) {
      cycle.design.push_back(lanes.number(given[index_of(signal.name)]));
      cycle.corrected.push_back(lanes.number(sent[index_of(signal.name)]));
    }
    for (const Literal extra : extras) cycle.extras.push_back(lanes.holds(extra) ? 1 : 0);
    for (const FlagNet& port : subject_.flags)
      cycle.flags.push_back(lanes.holds(flags_.at({port.role, port.name})) ? 1 : 0);
    cycle.in_reset = lanes.holds(clocking.resetting);
    cycle.is_step = lanes.holds(clocking.stepping);
    visit(lanes);
    lanes.advance();
  }
  return cycles;
}

const Claim& blame_claim(const std::vector<Claim>& claims, const sat::Lanes& lanes, bool is_broken,
                         Refutation& refutation) {
  const auto fails = [&](const Claim& claim) {
    return lanes.holds(claim.fails) &&
           claim.when != (is_broken ? Claim::When::while_assumed : Claim::When::once_broken);
  };
  const Claim* first = nullptr;
  for (const Claim& claim : claims) {
    if (!fails(claim)) continue;
    if (first == nullptr || claim.property < first->property) first = &claim;
    if (!claim.rule.empty()) refutation.rules.push_back(claim.rule);
  }
  ensure(first != nullptr, "a claim fails at the end of a refutation");
  refutation.property = first->property;
  refutation.breaks_at_once = !refutation.rules.empty();
  refutation.fault = first->fault;
  refutation.flag = first->flag;
  return *first;
}

}  // namespace shieldsynth::check
