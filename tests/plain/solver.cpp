#include "plain/solver.hpp"

#include <algorithm>
#include <set>

namespace shieldsynth::plain {
namespace {

bool has_monitor(Mode mode) { return mode == Mode::following || mode == Mode::recovering; }

}  // namespace

Solver::Solver(const Arena& arena, Kind kind, const Options& options) : arena_(arena), kind_(kind) {
  if (arena.minimal.size() == 0) {
    status_ = arena.assumptions_are_sound ? Status::unrealizable : Status::error;
    return;
  }
  const std::size_t outputs = arena.letters.outputs();
  if (kind == Kind::permissive) return;
  game_.emplace(arena, options.only_maximal,
                options.max_entries / (arena.letters.inputs() * outputs));
  if (kind == Kind::admissible) {
    keys_ = admissible_keys(*game_);
  } else if (auto keys = stabilizing_keys(*game_)) {
    keys_ = std::move(*keys);
  } else {
    status_ = Status::no_bound;
  }
}

std::optional<unsigned> Solver::l() const {
  if (kind_ != Kind::admissible) return std::nullopt;
  int greatest = 0;
  for (const Key& key : keys_) {
    if (key.helped != kInfinite) greatest = std::max(greatest, key.helped);
  }
  return 1 + greatest;
}

std::optional<unsigned> Solver::k_for(int steps) const {
  if (kind_ == Kind::permissive || steps == kInfinite) return std::nullopt;
  return 1 + steps;
}

std::optional<unsigned> Solver::k() const {
  int steps = 0;
  std::vector<Memory> pending{initial()};
  std::set<Memory> seen{initial()};
  while (!pending.empty() && steps != kInfinite) {
    const Memory memory = pending.back();
    pending.pop_back();
    if (!has_monitor(memory.mode)) continue;
    for (int i = 0; i < arena_.letters.inputs(); ++i) {
      for (int o = 0; o < arena_.letters.outputs(); ++o) {
        const Choice made = choice(memory, i, o);
        if (made.key && made.misstep == true) steps = std::max(steps, made.key->steps);
        const Memory next = after(memory, i, o, made.outputs[0]);
        if (seen.insert(next).second) pending.push_back(next);
      }
    }
  }
  return k_for(steps);
}

Memory Solver::initial(int root) const {
  if (kind_ == Kind::permissive)
    return {.mode = Mode::permissive, .state = root, .goals = arena_.goals.initial()};
  return {Mode::following, game_.value().monitor().number_of({root}), root};
}

Monitor::Step Solver::monitor_step(const Memory& memory, int input, int output) const {
  return game_.value().monitor().steps(memory.set, memory.state, input).by_output[output];
}

Mode Solver::mode_of_step(const Memory& memory, int input, int output) const {
  if (memory.mode == Mode::fallback || !arena_.minimal.is_legal(memory.state, input)) {
    return Mode::fallback;
  }
  if (!has_monitor(memory.mode) || !monitor_step(memory, input, output).misstep) return memory.mode;
  const bool gives_up = kind_ == Kind::k_stabilizing && memory.mode == Mode::recovering;
  return gives_up ? Mode::fail_safe : Mode::recovering;
}

Choice Solver::choice(const Memory& memory, int input, int output) const {
  const Mode mode = mode_of_step(memory, input, output);
  const Table& table = mode == Mode::fallback ? arena_.fallback : arena_.minimal;
  const int state = mode == Mode::fallback ? memory.fallback_state : memory.state;

  Choice choice;
  choice.allowed = table.allows(state, input, output);
  choice.assumption_broken = mode == Mode::fallback;
  const std::vector<int> offered = mode == Mode::permissive
                                       ? arena_.goals.offered(table, state, memory.goals, input)
                                       : table.correct_outputs(state, input);
  const bool passes = std::ranges::count(offered, output) > 0;
  choice.recovering = mode == Mode::recovering || mode == Mode::fail_safe || !passes;
  if (mode == Mode::permissive) choice.misstep = !passes;
  if (mode != Mode::fallback && has_monitor(memory.mode)) {
    choice.misstep = monitor_step(memory, input, output).misstep;
  }
  if (mode == Mode::following) {
    choice.outputs = {output};
    return choice;
  }

  const Steering& steering = arena_.steering;
  choice.outputs = steering.narrowed(offered, memory.recalled, input, output);
  if (mode == Mode::recovering) {
    const int set = monitor_step(memory, input, output).next;
    choice.key = keep_least(choice.outputs, [&](int o) {
      return keys_[game_.value().number_of(
          {set, table.next(state, input, o), steering.next(memory.recalled, input, o)})];
    });
  }
  keep_least(
      choice.outputs, [&](int o) -> const auto& { return steering.costs(o, output); });
  return choice;
}

Memory Solver::after(const Memory& memory, int input, int output, int corrected) const {
  Memory next{mode_of_step(memory, input, output)};
  next.recalled = arena_.steering.next(memory.recalled, input, corrected);
  if (arena_.fallback.size() > 0) {
    next.fallback_state = arena_.fallback.next(memory.fallback_state, input, corrected);
  }
  if (next.mode == Mode::fallback) return next;
  next.state = arena_.minimal.next(memory.state, input, corrected);
  next.goals = arena_.goals.after(memory.goals, input, corrected);
  if (!has_monitor(next.mode)) return next;
  next.set = monitor_step(memory, input, output).next;
  if (keys_[game_.value().number_of({next.set, next.state, next.recalled})].steps == 0)
    next.mode = Mode::following;
  return next;
}

}  // namespace shieldsynth::plain
