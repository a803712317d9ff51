#include "pieces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {
namespace {

Wires disjuncts_of(const Graph& graph, Literal root) {
  Wires found;
  HashSet<std::uint32_t> seen{kLow};
  for (Wires pending{root}; !pending.empty();) {
    const Literal literal = pending.back();
    pending.pop_back();
    if (!seen.insert(literal).second) continue;
    const auto& [kind, gate] = graph.nets()[net_of(literal)];
    if (kind == Graph::Kind::gate && gate.low == kLow && is_inverted(literal)) {
      pending.insert(pending.end(), {inverted(gate.high), inverted(gate.select)});
    } else {
      found.push_back(literal);
    }
  }
  return found;
}

/// Puts a new input first, and assumes that it is low.
void assume_nothing_broken_elsewhere(Specification& part) {
  // No file can spell a name with a line break in it.
  const std::string name = "elsewhere\n";
  part.signals.insert(part.signals.begin(), {.name = name});
  part.assumptions.push_back(
      {.name = name,
       .body = std::make_shared<const RuleBody>(forever(negated(signal_term(name))))});
}

}  // namespace

Cutter::Cutter(const Specification& whole, const std::vector<Specification>& parts,
               const Subject& subject)
    : whole_(whole), parts_(parts), subject_(subject), readers_(whole.signals.size()) {
  for (std::size_t s = 0; s < whole.signals.size(); ++s) {
    signals_[whole.signals[s].name] = s;
    for (const Literal bit : subject.given[s]) signal_of_net_[net_of(bit)] = s;
  }
  for (std::size_t part = 0; part < parts.size(); ++part) {
    for (const Signal& signal : parts[part].signals)
      readers_[signals_.at(signal.name)].push_back(part);
  }
  for (std::size_t n = 0; n < subject.extras.size(); ++n) {
    extra_of_net_[net_of(subject.extra(n))] = n;
    if (subject.extras[n].role != ExtraInput::Role::free) controls_.push_back(n);
  }
  for (std::size_t n = 0; n < subject.registers.size(); ++n) {
    for (const Literal bit : subject.registers[n]) register_of_net_[net_of(bit)] = n;
  }
  for (std::size_t n = 0; n < subject.flags.size(); ++n) {
    const FlagNet& flag = subject.flags[n];
    if (flag.role == Flag::Role::rule) rule_flags_[flag.name] = n;
    if (flag.role != Flag::Role::status) continue;
    status_flags_.push_back(n);
    if (flag.name == kAssumptionBroken) broken_flag_ = n;
  }
  for (const std::size_t flag : status_flags_) {
    for (const Literal disjunct : disjuncts_of(subject.graph, subject.flags[flag].value)) {
      const std::vector<std::size_t> owners = owners_of(disjunct, broken_flag_.has_value());
      if (owners.empty()) are_flags_shared_out_ = false;
      for (const std::size_t part : owners) shares_[{flag, part}].push_back(disjunct);
    }
  }
}

/// The part of the nearest output that it reads, or else those that have all its inputs.
std::vector<std::size_t> Cutter::owners_of(Literal disjunct, bool stops_at_cut) const {
  if (parts_.size() == 1) return {0};
  std::vector<std::uint32_t> nets{net_of(disjunct)};
  HashSet<std::uint32_t> seen{0, nets[0]};
  if (stops_at_cut) seen.insert(net_of(subject_.flags[broken_flag_.value()].value));
  std::set<std::size_t> inputs;
  for (std::size_t done = 0; done < nets.size(); ++done) {
    if (const auto signal = signal_of_net_.find(nets[done]); signal != signal_of_net_.end()) {
      if (whole_.signals[signal->second].is_output()) return readers_[signal->second];
      inputs.insert(signal->second);
    }
    const Gate& gate = subject_.graph.nets()[nets[done]].gate;
    for (const Literal operand : {gate.select, gate.high, gate.low}) {
      if (seen.insert(net_of(operand)).second) nets.push_back(net_of(operand));
    }
  }
  // Where one part has all the assumptions, its memory of a breach reads nothing but that wire.
  if (inputs.empty()) return stops_at_cut ? owners_of(disjunct, false) : std::vector<std::size_t>();
  std::vector<std::size_t> owners = readers_[*inputs.begin()];
  for (const std::size_t input : inputs) {
    std::erase_if(owners, [&](std::size_t part) {
      return !std::ranges::binary_search(readers_[input], part);
    });
  }
  return owners;
}

Literal Cutter::share_of(std::size_t flag, std::size_t part, Copy& copy, Graph& to) const {
  const auto share = shares_.find({flag, part});
  return share == shares_.end() ? kLow : to.any(copy(share->second));
}

void Cutter::cut_at_broken_flag(std::size_t part, Literal elsewhere, Copy& copy,
                                Subject& cut) const {
  Graph& graph = cut.graph;
  Wires controls;
  for (std::size_t n = 0; n < cut.extras.size(); ++n) controls.push_back(cut.extra(n));
  const Clocking clocking(graph, cut.extras, controls);
  const Literal own = share_of(broken_flag_.value(), part, copy, graph);
  const Literal earlier = graph.latch();
  const Literal first_elsewhere = graph.either(earlier, graph.but_not(elsewhere, own));
  graph.set_next(earlier, clocking.clocked(graph, earlier, first_elsewhere));
  FlagNet& flag = cut.flags.emplace_back(subject_.flags[broken_flag_.value()]);
  // In a cycle that is no step, the wire may do anything.
  const Literal wire =
      graph.select(clocking.stepping, graph.either(own, first_elsewhere), elsewhere);
  if (subject_.graph.nets()[net_of(flag.value)].kind == Graph::Kind::gate)
    copy.bind(flag.value, wire);
  flag.value = wire;
}

void Cutter::add_flags(std::size_t part, Copy& copy, Subject& cut) const {
  const bool is_cut = !cut.flags.empty();
  for (const std::size_t n : status_flags_) {
    if (is_cut && n == broken_flag_) continue;
    cut.flags.push_back(
        {subject_.flags[n].name, Flag::Role::status, share_of(n, part, copy, cut.graph)});
  }
  for (const Rule& rule : parts_[part].rules) {
    const auto flag = rule_flags_.find(rule_flag_name(rule.name));
    if (flag == rule_flags_.end()) continue;
    cut.flags.push_back({flag->first, Flag::Role::rule, copy(subject_.flags[flag->second].value)});
  }
}

/// False if one is another part's signal.
bool Cutter::add_leaves(const Copy& copy, Piece& piece) const {
  std::set<std::size_t> registers;
  for (const Literal leaf : copy.added()) {
    if (signal_of_net_.contains(net_of(leaf))) return false;
    if (const auto extra = extra_of_net_.find(net_of(leaf)); extra != extra_of_net_.end()) {
      piece.extras.push_back(extra->second);
      piece.subject.extras.push_back(subject_.extras[extra->second]);
    }
    if (const auto held = register_of_net_.find(net_of(leaf)); held != register_of_net_.end())
      registers.insert(held->second);
  }
  for (const std::size_t held : registers) {
    piece.subject.register_names.push_back(subject_.register_names[held]);
    Wires& bits = piece.subject.registers.emplace_back();
    for (const Literal bit : subject_.registers[held])
      bits.push_back(copy.find(bit).value_or(kLow));
  }
  return true;
}

std::optional<Piece> Cutter::piece(std::size_t part) const {
  if (!are_flags_shared_out_) return std::nullopt;
  Piece piece{parts_[part], {.needs_reset = subject_.needs_reset}, controls_};
  Subject& cut = piece.subject;
  const bool others_assume = piece.part.assumptions.size() < whole_.assumptions.size();
  if (others_assume) {
    assume_nothing_broken_elsewhere(piece.part);
    cut.sent = cut.given = {cut.graph.inputs(1)};
  }
  Copy copy(subject_.graph, cut.graph);
  for (const Signal& signal : parts_[part].signals) {
    copy.bind(subject_.given[signals_.at(signal.name)],
              cut.given.emplace_back(cut.graph.inputs(signal.type.width())));
  }
  for (const std::size_t n : controls_) {
    cut.extras.push_back(subject_.extras[n]);
    copy.bind(subject_.extra(n), cut.graph.input());
  }
  if (others_assume && broken_flag_) cut_at_broken_flag(part, cut.given[0][0], copy, cut);
  for (const Signal& signal : parts_[part].signals)
    cut.sent.push_back(copy(subject_.sent[signals_.at(signal.name)]));
  add_flags(part, copy, cut);
  copy.close();
  if (!add_leaves(copy, piece)) return std::nullopt;
  return piece;
}

Refutation Cutter::widened(const Piece& piece, Refutation refutation) const {
  const Graph& graph = subject_.graph;
  std::vector<bool> is_own(whole_.signals.size());
  sat::Lanes lanes(graph);
  sat::Run run;
  for (const Cycle& cycle : refutation.cycles) {
    for (std::size_t s = 0; s < cycle.design.size(); ++s) {
      const std::size_t place = signals_.at(piece.part.signals[s].name);
      lanes.set(subject_.given[place], cycle.design[s]);
      is_own[place] = true;
    }
    for (std::size_t n = 0; n < cycle.extras.size(); ++n)
      lanes.set(Wires{subject_.extra(piece.extras[n])}, cycle.extras[n]);
    lanes.evaluate();
    // What the other parts would send is no misstep.
    Values sent;
    for (const Wires& word : subject_.sent) sent.push_back(lanes.number(word));
    for (std::size_t s = 0; s < sent.size(); ++s) {
      if (!is_own[s]) lanes.set(subject_.given[s], sent[s]);
    }
    std::vector<bool>& inputs = run.emplace_back();
    for (const Literal input : graph.inputs()) inputs.push_back(lanes.holds(input));
    lanes.evaluate();
    lanes.advance();
  }
  refutation.cycles = Bench(whole_, subject_, false).cycles_of(run, [](const sat::Lanes&) {});
  return refutation;
}

std::string likeness_of_piece(const Piece& piece) {
  const Subject& cut = piece.subject;
  std::string text = likeness_of(piece.part);
  const auto put = [&](char tag, auto number) {
    fmt::format_to(std::back_inserter(text), "{}{}", tag, static_cast<std::uint32_t>(number));
  };
  for (const auto& [kind, gate] : cut.graph.nets()) {
    put('n', kind);
    for (const Literal operand : {gate.select, gate.high, gate.low}) put(' ', operand);
  }
  for (const Wires& word : cut.sent) {
    for (const Literal bit : word) put('s', bit);
  }
  for (const ExtraInput& extra : cut.extras) put('e', extra.role);
  std::set<std::string_view> flagged;
  for (const FlagNet& flag : cut.flags) {
    put('f', flag.value);
    if (flag.role == Flag::Role::status) text += flag.name;
    flagged.insert(flag.name);
  }
  for (const Rule& rule : piece.part.rules) put('r', flagged.count(rule_flag_name(rule.name)));
  return text;
}

}  // namespace shieldsynth::check
