#include "support/cross_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "shieldsynth/coding/explicit_shield.hpp"
#include "support/gates.hpp"

namespace shieldsynth::test {
namespace {

struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class Value>
void expect_same(std::string_view what, const Value& ours, const Value& expected) {
  if (ours != expected) throw Mismatch(fmt::format("{} is {}, not {}", what, ours, expected));
}

std::string figure_text(std::optional<unsigned> n) { return n ? std::to_string(*n) : "null"; }

/// The two forms of one shield.
struct Forms {
  Forms(const ExplicitShield& shield, std::size_t small_lookup)
      : netlist(lower(shield.module, Context(), small_lookup)),
        circuit(shield.module),
        gates(netlist) {}

  Netlist netlist;
  ModuleEvaluator circuit;
  GateEvaluator gates;
};

/// A breadth-first search of the plain solver and all forms of the shield side by side.
class JointSearch {
 public:
  JointSearch(const plain::Arena& arena, const plain::Solver& solver,
              const ExplicitShield& with_flags, const ExplicitShield& without_flags,
              bool as_if_large, CrossCheck& result)
      : letters_(arena.letters),
        signals_(with_flags.specification.alphabet->signals()),
        solver_(solver),
        full_(with_flags, as_if_large ? 0 : kSmallLookup),
        bare_(without_flags, kSmallLookup),
        result_(result) {}

  /// Returns the shield's `k`.
  std::optional<unsigned> run() {
    reach(solver_.initial(), 0, {});
    for (std::size_t at = 0; at < visits_.size(); ++at) {
      for (int i = 0; i < letters_.inputs(); ++i) {
        for (int o = 0; o < letters_.outputs(); ++o) try_letter(at, i, o);
      }
    }
    return solver_.k_for(longest_);
  }

 private:
  using Snapshot = std::pair<plain::Memory, std::array<GateEvaluator::State, 4>>;
  struct Visit {
    const Snapshot* snapshot;
    std::size_t parent;
    std::array<int, 3> step;  ///< The input, the design's output and the corrected one.
  };

  template <class Act>
  void for_each_form(Act&& act) {
    act(0, "circuit", full_.circuit);
    act(1, "netlist", full_.gates);
    act(2, "circuit without flags", bare_.circuit);
    act(3, "netlist without flags", bare_.gates);
  }

  void reach(const plain::Memory& memory, std::size_t parent, std::array<int, 3> step) {
    now_.first = memory;
    for_each_form([&](int n, const char*, auto& form) { now_.second[n] = form.state(); });
    if (seen_.contains(now_)) return;
    // A monitor that has been given up wanders, differently in each form. From there on each state
    // of each form is visited, but not each combination of them.
    if (memory.mode == plain::Mode::fail_safe || memory.mode == plain::Mode::fallback) {
      bool is_new = false;
      for (std::size_t n = 0; n < seen_alone_.size(); ++n) {
        is_new |= seen_alone_[n][memory].insert(now_.second[n]).second;
      }
      if (!is_new) return;
    }
    visits_.push_back({&*seen_.insert(now_).first, parent, step});
  }

  void try_letter(std::size_t at, int input, int output) {
    const Snapshot& before = *visits_[at].snapshot;
    const Letter letter = letters_.letter(input, output);
    const plain::Choice choice = solver_.choice(before.first, input, output);
    int corrected = 0;
    for_each_form([&](int n, const char* name, auto& form) {
      form.set_state(before.second[n]);
      const Answer& answer = form.step(letter);
      if (n == 0) corrected = letters_.output_of(answer.corrected);
      try {
        if (std::ranges::count(choice.outputs, corrected) == 0) refuse_output(choice, input);
        expect_same("the output's number", letters_.output_of(answer.corrected), corrected);
        const bool is_netlist = n % 2 == 1;
        if (!is_netlist) expect_same("allowed", answer.allowed, choice.allowed);
        if (n >= 2) return;
        expect_same("deviating", answer.deviating, corrected != output);
        expect_same("recovering", answer.recovering, choice.recovering);
        expect_same("assumption_broken", answer.assumption_broken, choice.assumption_broken);
        if (!is_netlist && choice.misstep) expect_same("misstep", answer.misstep, *choice.misstep);
      } catch (const Mismatch& mismatch) {
        throw Mismatch(fmt::format("{}{}in the {}, {}", trace_to(at),
                                   step_text({input, output, corrected}), name, mismatch.what()));
      }
    });

    const plain::Memory after = solver_.after(before.first, input, output, corrected);
    if (choice.key) result_.chose_in_tier[choice.key->tier - 1] = true;
    if (choice.key && choice.misstep == true) longest_ = std::max(longest_, choice.key->steps);
    result_.reached_fail_safe |= after.mode == plain::Mode::fail_safe;
    result_.reached_fallback |= after.mode == plain::Mode::fallback;
    reach(after, at, {input, output, corrected});
  }

  [[noreturn]] void refuse_output(const plain::Choice& choice, int input) const {
    std::string text = "the output is none of";
    for (const int o : choice.outputs) text += fmt::format(" [{}]", values(input, o, true));
    if (const auto key = choice.key) {
      text += fmt::format(", whose key is ({}, {}, {})", key->tier, key->steps, key->helped);
    }
    throw Mismatch(text);
  }

  [[nodiscard]] std::string values(int input, int output, bool outputs_only) const {
    const Letter letter = letters_.letter(input, output);
    std::vector<std::string> parts;
    for (std::size_t s = 0; s < signals_.size(); ++s) {
      if (outputs_only && !signals_[s].is_output()) continue;
      parts.push_back(signals_[s].name + "=" + signals_[s].type.text(letter[s]));
    }
    return fmt::format("{}", fmt::join(parts, " "));
  }
  [[nodiscard]] std::string step_text(std::array<int, 3> step) const {
    return fmt::format("{} -> {}\n", values(step[0], step[1], false),
                       values(step[0], step[2], true));
  }
  [[nodiscard]] std::string trace_to(std::size_t at) const {
    return at == 0 ? "" : trace_to(visits_[at].parent) + step_text(visits_[at].step);
  }

  const plain::Letters& letters_;
  const std::vector<Signal>& signals_;
  const plain::Solver& solver_;
  Forms full_;
  Forms bare_;
  CrossCheck& result_;
  std::set<Snapshot> seen_;
  std::array<std::map<plain::Memory, std::set<GateEvaluator::State>>, 4> seen_alone_;
  std::vector<Visit> visits_;
  Snapshot now_;
  int longest_ = 0;
};

ExplicitSynthesis synthesis_or_refusal(const RuleAutomata& specification,
                                       const ExplicitOptions& options) {
  try {
    return synthesize_explicitly(specification, options);
  } catch (const Error& error) {
    if (error.status() != Status::error) throw Mismatch(error.what());
    return {.status = Status::error};
  }
}

}  // namespace

CrossCheck cross_check(const RuleAutomata& specification, const plain::Arena& arena, Kind kind,
                       const plain::Options& options, bool as_if_large) {
  const plain::Solver solver(arena, kind, options);
  CrossCheck result{.status = solver.status()};
  try {
    const ExplicitSynthesis full =
        synthesis_or_refusal(specification, {.kind = kind, .as_if_large = as_if_large});
    expect_same("the status", status_name(full.status), status_name(solver.status()));
    if (solver.status() != Status::ok) return result;
    const ExplicitSynthesis bare =
        synthesis_or_refusal(specification, {.kind = kind, .status_flags = false});
    expect_same("the status without flags", status_name(bare.status), status_name(Status::ok));
    for (const ExplicitSynthesis* ours : {&full, &bare}) {
      expect_same("states", ours->figures.states, arena.minimal.rows.size());
      expect_same("l", figure_text(ours->figures.l), figure_text(solver.l()));
      expect_same("the fallback", ours->shield.value().fallback, arena.fallback_names);
    }
    const std::optional<unsigned> k =
        JointSearch(arena, solver, full.shield.value(), bare.shield.value(), as_if_large, result)
            .run();
    expect_same("k", figure_text(full.figures.k), figure_text(k));
    expect_same("k without flags", figure_text(bare.figures.k), figure_text(k));
  } catch (const Mismatch& mismatch) {
    result.mismatch = mismatch.what();
  }
  return result;
}

}  // namespace shieldsynth::test
