#include "design_aiger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "rails.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

/// The gates of some bits of a design, and of the registers behind them.
class Cone {
 public:
  /// Only the registers whose indices are `doubtful` get a second latch, which says they are x.
  Cone(const Design& design, const Word& roots, const std::set<std::size_t>& doubtful)
      : design_(design), builder_(design) {
    for (const Bit net : design.inputs) {
      inputs_.push_back({builder_.rails_of(net).value, design.name_of(net)});
    }
    HashMap<Bit, std::size_t> index_of;
    for (std::size_t n = 0; n < design.registers.size(); ++n)
      index_of[design.registers[n].held] = n;
    for (const std::size_t n : doubtful) {
      const std::uint32_t value = builder_.gates().variable();
      builder_.fix(design.registers[n].held, {value, builder_.gates().variable()});
    }
    for (const Bit root : roots) roots_.push_back(builder_.rails_of(root));
    for (const std::size_t n : doubtful) follow(n);
    for (std::size_t seen = 0; seen < builder_.leaves().size();) {  // Following one adds others.
      const auto found = index_of.find(builder_.leaves()[seen++]);
      if (found != index_of.end()) follow(found->second);
    }
  }

  /// By the index of each register in the cone: what it holds, and what it will hold.
  [[nodiscard]] const std::map<std::size_t, std::pair<Rails, Rails>>& registers() const {
    return registers_;
  }

  /// A root that is x takes the value of an input with no name.
  std::string shield_text() {
    std::vector<Symbol> outputs;
    for (std::size_t n = 0; n < roots_.size(); ++n) {
      std::uint32_t literal = roots_[n].value;
      if (roots_[n].unknown != 0) {
        inputs_.push_back({builder_.gates().variable(), ""});
        literal = builder_.gates().choice(roots_[n].unknown, inputs_.back().literal, literal);
      }
      outputs.push_back({literal, design_.name_of(design_.outputs[n])});
    }
    return printed(outputs, {}, {});
  }

  /// The roots are the failures of the design's assertions.
  std::string checker_text() {
    std::vector<Symbol> bad_states;
    std::vector<Symbol> constraints;
    for (std::size_t n = 0; n < roots_.size(); ++n) {
      const Assertion& assertion = design_.assertions[n];
      const std::uint32_t wanted = roots_[n].value ^ (assertion.assumed ? 1U : 0U);
      (assertion.assumed ? constraints : bad_states)
          .push_back(
              {builder_.gates().either(wanted, roots_[n].unknown), std::string(assertion.label)});
    }
    return printed({}, bad_states, constraints);
  }

 private:
  struct Symbol {
    std::uint32_t literal = 0;
    std::string name;
    std::uint32_t next = 0;
    std::uint32_t initial = 0;
  };

  [[nodiscard]] std::vector<Symbol> latch_symbols() const {
    std::vector<Symbol> latches;
    for (const auto& [index, rails] : registers_) {
      const Register& source = design_.registers[index];
      const auto [held, next] = rails;
      latches.push_back({held.value, design_.name_of(source.net), next.value,
                         source.initial ? (*source.initial ? 1U : 0U) : held.value});
      if (held.unknown != 0) latches.push_back({held.unknown, "", next.unknown, 0});
    }
    return latches;
  }

  void follow(std::size_t index) {
    const Register& source = design_.registers[index];
    const Rails held = builder_.rails_of(source.held);
    registers_[index] = {held, builder_.rails_of(source.next)};
  }

  std::string printed(const std::vector<Symbol>& outputs, const std::vector<Symbol>& bad_states,
                      const std::vector<Symbol>& constraints) {
    const std::vector<Symbol> latches = latch_symbols();
    std::vector<std::uint32_t> results;
    for (const auto* symbols : {&outputs, &bad_states, &constraints}) {
      for (const Symbol& symbol : *symbols) results.push_back(symbol.literal);
    }
    const std::vector<AndGates::Operands>& operands = builder_.gates().operands();
    std::vector<bool> used(operands.size());
    for (const Symbol& latch : latches) used[latch.next / 2] = true;
    for (const std::uint32_t result : results) used[result / 2] = true;
    for (std::size_t n = operands.size(); n-- > 0;) {
      if (operands[n].second == 0) used[n] = false;
      if (used[n]) used[operands[n].first / 2] = used[operands[n].second / 2] = true;
    }
    std::string text =
        fmt::format("aag {} {} {} {} {} {} {}\n", operands.size() - 1, inputs_.size(),
                    latches.size(), outputs.size(), std::count(used.begin(), used.end(), true),
                    bad_states.size(), constraints.size());
    const auto out = std::back_inserter(text);
    for (const Symbol& input : inputs_) fmt::format_to(out, "{}\n", input.literal);
    for (const Symbol& latch : latches) {
      fmt::format_to(out, "{} {} {}\n", latch.literal, latch.next, latch.initial);
    }
    for (const std::uint32_t result : results) fmt::format_to(out, "{}\n", result);
    for (std::size_t n = 0; n < operands.size(); ++n) {
      if (used[n]) fmt::format_to(out, "{} {} {}\n", 2 * n, operands[n].first, operands[n].second);
    }
    const auto name = [&](char kind, const std::vector<Symbol>& symbols) {
      for (std::size_t n = 0; n < symbols.size(); ++n) {
        if (!symbols[n].name.empty()) fmt::format_to(out, "{}{} {}\n", kind, n, symbols[n].name);
      }
    };
    name('i', inputs_);
    name('l', latches);
    name('o', outputs);
    name('b', bad_states);
    name('c', constraints);
    return text;
  }

  const Design& design_;
  RailBuilder builder_;
  std::vector<Symbol> inputs_;
  std::vector<Rails> roots_;
  std::map<std::size_t, std::pair<Rails, Rails>> registers_;
};

/// Finds the registers that can become x. A long chain of them would take a round for each link,
/// so after a few rounds all are taken to be such.
Cone settled_cone(const Design& design, const Word& roots) {
  constexpr int kRounds = 4;
  std::set<std::size_t> doubtful;
  for (int round = 0;; ++round) {
    Cone cone(design, roots, doubtful);
    const std::size_t before = doubtful.size();
    for (const auto& [index, rails] : cone.registers()) {
      if (rails.second.unknown != 0 || round == kRounds) doubtful.insert(index);
    }
    if (doubtful.size() == before) return cone;
  }
}

/// A simulator starts a register with no power-on value at x, which only a reset can end.
void require_known_start(const Design& design, const Cone& cone, const VerilogOptions& options) {
  std::vector<const Register*> unset;
  for (const auto& entry : cone.registers()) {
    if (!design.registers[entry.first].initial) unset.push_back(&design.registers[entry.first]);
  }
  if (unset.empty()) return;
  RailBuilder builder(design);
  const std::optional<Bit> reset = design.input_named(options.reset);
  if (reset) builder.fix(*reset, {options.reset_is_low ? 0U : 1U, 0});
  for (const Register* source : unset) builder.fix(source->held, {0, 1});
  for (const Register* source : unset) {
    if (reset && builder.rails_of(source->next).unknown == 0) continue;
    const Wire& wire = design.wire_of(source->net);
    throw Flaw{fmt::format("the register {} has no power-on value, and no reset that gives it a "
                           "known state in one cycle",
                           in_quotes(wire.plain_name())),
               wire.place};
  }
}

Word failures_of(const Design& design) {
  Word failures;
  for (const Assertion& assertion : design.assertions) failures.push_back(assertion.fails);
  return failures;
}

}  // namespace

std::string shield_aiger(const Design& design, const VerilogOptions& options) {
  Cone cone = settled_cone(design, design.outputs);
  require_known_start(design, cone, options);
  return cone.shield_text();
}

std::vector<std::size_t> registers_of_assertions(const Design& design) {
  const Cone cone(design, failures_of(design), {});
  std::vector<std::size_t> indices;
  for (const auto& entry : cone.registers()) indices.push_back(entry.first);
  return indices;
}

std::string checker_aiger(const Design& design) {
  return settled_cone(design, failures_of(design)).checker_text();
}

}  // namespace shieldsynth::hdl
