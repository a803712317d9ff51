#include "shieldsynth/emit/assertions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <utility>
#include <variant>
#include <vector>

#include "shieldsynth/observe/observers.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/symbolic/restarts.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "shieldsynth/synth/timer_lemma.hpp"
#include "verilog_body.hpp"

namespace shieldsynth {
namespace {

struct Claims {
  ir::Module module;
  std::vector<ir::Id> sent;        ///< By signal, with the latches after the inputs.
  std::vector<ir::Id> design;      ///< By the shield's signal, as it is given; or none if unused.
  std::vector<ir::Id> conditions;  ///< What is asserted in each step: by rule, then by lemma.
  std::vector<std::string> lemmas;
};

template <class Item>
void append_moved(std::vector<Item>& to, std::vector<Item>& from) {
  std::ranges::move(from, std::back_inserter(to));
  from.clear();
}

/// An observer may tell of a breach late. This moves each to the first step after which no trace
/// could keep the rule, which a game for one player, who picks all signals, finds.
void hasten_breaches(const Specification& specification, Observers& observers,
                     const Context& context) {
  Specification solitaire = specification;
  for (Signal& signal : solitaire.signals) {
    // The game forbids a spare code. An input may have one; that an output has none matters only
    // where it decides when an assumption is broken.
    if (!signal.is_output() || specification.assumptions.empty()) {
      signal.type = SignalType::bits(signal.type.width());
    }
    signal.direction = Direction::output;
  }
  Observers watched = observers;
  append_moved(solitaire.rules, solitaire.assumptions);
  append_moved(watched.rules, watched.assumptions);
  RuleGames games(solitaire, watched, context);

  const std::size_t rules = observers.rules.size();
  for (std::size_t i = 0; i < watched.rules.size(); ++i) {
    // A late breach of a rule only fails later, so large tables are spared the game.
    if (i < rules && !std::holds_alternative<Term>(*solitaire.rules[i].body)) continue;
    if (is_separation(solitaire.rules[i])) continue;
    ir::Id& breach = (i < rules ? observers.rules[i] : observers.assumptions[i - rules]).breach;
    const auto is_register = [&](ir::Id id) { return watched.module[id].op == ir::Op::state; };
    if (std::ranges::any_of(cone_of(watched.module, {&breach, 1}, ir::Reach::this_step),
                            is_register)) {
      breach = games.gives_up({i});
    }
  }
  observers.module = games.module();
}

/// Facts about the registers that hold behind any right shield while the assumptions do. Where
/// timers interlock, a prover needs them for its induction. They are asserted, and never assumed.
std::vector<ir::Id> lemmas_of(const Shield& shield, const Specification& specification,
                              Observers& observers, const Context& context) {
  std::vector<ir::Id> lemmas;
  for (const ShieldPart& part : shield.parts) {
    if (part.engine != Engine::symbolic) continue;
    std::set<std::string> names;
    for (const Rule& rule : part.specification.rules) names.insert(rule.name);
    Specification own = specification;
    Observers watched = observers;
    own.rules.clear();
    watched.rules.clear();
    own.goals.clear();
    watched.goals.clear();
    for (std::size_t i = 0; i < specification.rules.size(); ++i) {
      if (!names.contains(specification.rules[i].name)) continue;
      own.rules.push_back(specification.rules[i]);
      watched.rules.push_back(observers.rules[i]);
    }
    std::optional<GameSolution> solution = solve_symbolically(own, watched, context);
    if (!solution || !solution->region.has_losing_states) continue;
    lemmas.insert(lemmas.end(), solution->region.invariant.begin(),
                  solution->region.invariant.end());
    observers.module = std::move(solution->module);
  }
  return lemmas;
}

/// The assertions find for themselves when a restart must succeed.
Claims claims_with_restarts(const Specification& specification, const Context& context) {
  const Observers observers = observe_as_run(specification, context);
  RestartSolution solution = solve_restarts(specification, observers, false, context).value();
  ir::Builder builder(std::move(solution.module));
  const auto [failed, breach, stuck] = restart_signs(builder, specification, observers, solution);
  const ir::Id restarts = builder.named(builder.either(failed, breach), "restarts");
  const ir::Id excused = builder.named(builder.both(restarts, stuck), "excused");

  Claims claims{.sent = observers.sent, .lemmas = {"can_go_on", "can_fall_back"}};
  for (const Observer& rule : observers.rules)
    claims.conditions.push_back(builder.invert(rule.breach));
  claims.conditions.insert(claims.conditions.end(), {solution.stays_whole, solution.stays_safe});
  std::vector<ir::Id*> words;
  for (ir::Id& condition : claims.conditions) words.push_back(&condition);
  lapse_when(builder, restarts, solution.lapses, words);
  builder.set_next(failed, excused);
  for (std::size_t i = 0; i <= observers.rules.size(); ++i) {
    if (!std::ranges::binary_search(solution.fallback_rules, i))
      claims.conditions[i] = builder.either(excused, claims.conditions[i]);
  }
  claims.module = std::move(builder).finish();
  return claims;
}

Claims claims_of(const Shield& shield, const Context& context) {
  const Specification specification = with_latches_as_inputs(shield.specification);
  if (resumes(specification)) return claims_with_restarts(specification, context);
  Observers observers = observe(specification, context);
  const std::vector<ir::Id> lemmas = lemmas_of(shield, specification, observers, context);
  hasten_breaches(specification, observers, context);
  ir::Builder builder(std::move(observers.module));
  Claims claims{.sent = observers.sent};

  ir::Id was_excused = builder.truth(false);
  ir::Id excused = was_excused;
  if (!specification.assumptions.empty()) {
    was_excused = builder.add_register(
        {.name = "was_excused",
         .about = "From the step that breaks an assumption, only the fallback rules are asserted."},
        1);
    std::vector<ir::Id> breaches{was_excused};
    for (const Observer& assumption : observers.assumptions) breaches.push_back(assumption.breach);
    excused = builder.named(builder.any(breaches), "excused");
    builder.set_next(was_excused, excused);
  }
  const std::set<std::string> fallback(shield.fallback.begin(), shield.fallback.end());
  for (std::size_t i = 0; i < specification.rules.size(); ++i) {
    const ir::Id kept = builder.invert(observers.rules[i].breach);
    const bool always = fallback.contains(specification.rules[i].name);
    claims.conditions.push_back(always ? kept : builder.either(excused, kept));
  }
  if (!lemmas.empty()) {
    // It holds from the first state on, so that one step of induction shows it.
    claims.conditions.push_back(builder.either(was_excused, builder.all(lemmas)));
    claims.lemmas.emplace_back("can_go_on");
  }
  std::vector<ir::Id> design = observers.design;
  const auto latches =
      design.begin() + static_cast<std::ptrdiff_t>(shield.specification.input_count());
  design.erase(latches, latches + std::ssize(shield.specification.latches));
  if (const ir::Id lemma = timer_lemma(shield.circuit, builder, design, context);
      !builder.is(lemma, 1)) {
    claims.design = std::move(design);
    claims.conditions.push_back(builder.named(lemma, "timers_are_apart"));
    claims.lemmas.emplace_back("timers_agree");
  }
  claims.module = std::move(builder).finish();
  return claims;
}

/// The ports that the observers read, each as an input with their word for it.
std::vector<HardwarePort> watched_ports(const Shield& shield, const PortNames& names,
                                        const Claims& claims) {
  const Specification& specification = shield.specification;
  std::vector<HardwarePort> ports;
  const auto watch = [&](const std::string& name, const Signal* signal) {
    ports.push_back({.name = name, .signal = signal, .word = claims.sent.at(ports.size())});
  };
  const std::size_t inputs = specification.input_count();
  for (std::size_t i = 0; i < inputs; ++i) watch(names.signals[i], &specification.signals[i]);
  for (const FaultLatch& latch : specification.latches) {
    watch(names.flag(Flag::Role::latch, latch.name), nullptr);
  }
  for (std::size_t i = inputs; i < specification.signals.size(); ++i) {
    watch(names.corrected[i], &specification.signals[i]);
  }
  for (std::size_t i = inputs; i < claims.design.size(); ++i) {
    ports.push_back(
        {.name = names.signals[i], .signal = &specification.signals[i], .word = claims.design[i]});
  }
  return ports;
}

void append_instance(std::string& text, const std::string& module, const std::string& name,
                     const std::vector<HardwarePort>& ports) {
  std::vector<std::string> connections;
  connections.reserve(ports.size());
  for (const HardwarePort& port : ports) connections.push_back(fmt::format(".{0}({0})", port.name));
  text +=
      fmt::format("  {} {} (\n      {}\n  );\n", module, name, fmt::join(connections, ",\n      "));
}

void append_assertions(std::string& text, const std::vector<std::string>& wanted,
                       const std::vector<std::string>& labels,
                       const std::vector<std::string>& conditions) {
  text += "`ifndef __ICARUS__\n";
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string note =
        labels[i] == wanted[i] ? "" : "  " + remark("//", "Renamed from " + wanted[i]);
    append_statement(text, 6, fmt::format("{}: assert ({});{}", labels[i], conditions[i], note));
  }
  text += "`else  // Icarus 11 reads no labels, so there a block carries the name.\n";
  for (std::size_t i = 0; i < labels.size(); ++i) {
    append_statement(text, 6, fmt::format("begin : {} assert ({}); end", labels[i], conditions[i]));
  }
  text += "`endif\n";
}

}  // namespace

std::string emit_assertions(const Shield& shield, const PortOptions& options,
                            const Context& context) {
  const Specification& specification = shield.specification;
  const std::string module = options.module + "_props";
  PortNames names = port_names(specification, options);
  const std::vector<HardwarePort> ports = hardware_ports(shield, options, names);
  std::vector<std::string> wanted;
  wanted.reserve(specification.rules.size());
  for (const Rule& rule : specification.rules) wanted.push_back(rule.name);
  const Claims claims = claims_of(shield, context);
  wanted.insert(wanted.end(), claims.lemmas.begin(), claims.lemmas.end());
  const std::vector<std::string> labels = names.pool.take_all(wanted);
  const std::string instance = names.pool.take(names.pool.free_prefix("p_") + "shield");

  const std::vector<HardwarePort> watched = watched_ports(shield, names, claims);
  const HardwareWords words(claims.module, claims.conditions, specification.signals, watched,
                            options.module, names.pool, verilog_needs_name);

  std::string text = hardware_header(shield, ports, "//");
  text += fmt::format(
      "// |\n// | {} has the ports of {}, which it wraps, and asserts each rule in each step.\n",
      module, options.module);
  if (!specification.goals.empty())
    text += "// | No step can break a goal, so those are not asserted.\n";
  text += verilog_module_start(module, ports);
  append_instance(text, options.module, instance, ports);
  VerilogBody body(words, claims.conditions, options, names, context, text);
  body.declare(specification.signals);
  body.step();

  std::vector<std::string> guards;
  if (!names.reset.empty()) guards.push_back(body.in_reset(true));
  if (options.enable) guards.emplace_back("en");
  if (guards.empty()) guards.emplace_back("1'b1");
  std::vector<std::string> conditions;
  conditions.reserve(labels.size());
  for (const ir::Id id : claims.conditions) conditions.push_back(body.phrases().of(id).text);
  end_paragraph(text);
  text += fmt::format("  wire {0} = {1};\n  always @(posedge {2})\n    if ({0}) begin\n",
                      names.pool.take("is_step"), fmt::join(guards, " && "), options.clock);
  append_assertions(text, wanted, labels, conditions);
  text += "    end\n";
  body.finish(true);
  return text;
}

}  // namespace shieldsynth
