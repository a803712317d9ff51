#include "plain/restarts.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <utility>

#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth::plain {

/// A *state* is the number of a value of the registers. State 0 is the initial one.
struct RestartSolver::Listing {
  using States = std::vector<bool>;
  using Rules = std::vector<std::size_t>;
  using StepTest = std::function<bool(int, int, int)>;
  struct Step {
    int next = kWrongOutput;  ///< That, if an output names no value.
    std::vector<bool> rules;  ///< Whether it breaks each.
    std::vector<bool> assumptions;
  };

  Listing(const Specification& specification, const Rules& fallback, std::size_t max_entries)
      : letters(specification.signals), inputs(letters.inputs()), outputs(letters.outputs()) {
    const Observers observers = observe_as_run(specification, Context());
    list_states(specification, observers, lapses_of(observers, fallback), max_entries);
    find_legal_inputs(observers.assumptions.size());
    all_rules.resize(observers.rules.size());
    std::iota(all_rules.begin(), all_rules.end(), 0);
    safe = keeping(fallback, States(size(), true), false);
    whole = keeping(all_rules, winning(safe, false), true);
    find_ranks();
  }

  void list_states(const Specification& specification, const Observers& observers,
                   const std::vector<Lapse>& lapses, std::size_t max_entries) {
    ir::Interpreter run(observers.module);
    std::vector<ir::Interpreter::State> states;
    std::map<ir::Interpreter::State, int> numbers;
    const auto number_of = [&](const ir::Interpreter::State& state) {
      const auto [entry, is_new] = numbers.try_emplace(state, states.size());
      if (is_new) states.push_back(state);
      return entry->second;
    };
    number_of(run.state());
    for (std::size_t at = 0; at < states.size(); ++at) {
      if (states.size() * inputs * outputs > max_entries) throw TooLarge();
      ir::Interpreter::State forgetful = states[at];
      for (const Lapse& one : lapses) forgetful[observers.module[one.present].index] = one.value;
      lapsed.push_back(number_of(forgetful));
      for (int code = 0; code < inputs * outputs; ++code) {
        const Letter letter = letters.letter(code / outputs, code % outputs);
        Step& made = steps.emplace_back();
        bool is_named = true;
        for (std::size_t s = specification.input_count(); s < letter.size(); ++s)
          is_named = is_named && specification.signals[s].type.is_valid(letter[s]);
        if (!is_named) continue;
        run.set_state(states[at]);
        run.evaluate(Values(letter.begin(), letter.end()));
        for (const Observer& one : observers.rules) made.rules.push_back(run.holds(one.breach));
        for (const Observer& one : observers.assumptions)
          made.assumptions.push_back(run.holds(one.breach));
        run.advance();
        made.next = number_of(run.state());
      }
    }
  }

  /// An input is illegal also when it makes a breach of one assumption certain.
  void find_legal_inputs(std::size_t assumptions) {
    legal.assign(size(), std::vector<bool>(inputs, true));
    for (std::size_t a = 0; a < assumptions; ++a) {
      States alive(size(), true);
      const auto goes_on = [&](int s, int i) {
        return has_output(s, i, [&](int, int, int o) {
          const Step& one = step(s, i, o);
          return one.next >= 0 && !one.assumptions[a] && alive[one.next];
        });
      };
      for (States before; alive != before;) {
        before = alive;
        for (int s = 0; s < size(); ++s) {
          bool any = false;
          for (int i = 0; i < inputs; ++i) any = any || goes_on(s, i);
          alive[s] = any;
        }
      }
      for (int s = 0; s < size(); ++s) {
        for (int i = 0; i < inputs; ++i) legal[s][i] = legal[s][i] && goes_on(s, i);
      }
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(lapsed.size()); }
  [[nodiscard]] const Step& step(int s, int i, int o) const {
    return steps[(s * inputs + i) * outputs + o];
  }
  [[nodiscard]] bool has_output(int s, int i, const StepTest& test) const {
    for (int o = 0; o < outputs; ++o) {
      if (test(s, i, o)) return true;
    }
    return false;
  }

  /// The states in which each input, or each legal one, has an output that passes.
  [[nodiscard]] States winning(const StepTest& test, bool assuming) const {
    States found(size(), true);
    for (int s = 0; s < size(); ++s) {
      for (int i = 0; i < inputs; ++i)
        found[s] = found[s] && ((assuming && !legal[s][i]) || has_output(s, i, test));
    }
    return found;
  }

  /// The steps that are not wrong for `rules`, where to leave the states `within` loses too.
  [[nodiscard]] StepTest keeping(const Rules& rules, States within, bool assuming) const {
    while (true) {
      StepTest test = [this, rules, within](int s, int i, int o) {
        const Step& one = step(s, i, o);
        return one.next >= 0 && within[one.next] &&
               std::ranges::none_of(rules, [&](std::size_t rule) { return one.rules[rule]; });
      };
      const States won = winning(test, assuming);
      const States before = within;
      for (int s = 0; s < size(); ++s) within[s] = within[s] && won[s];
      if (within == before) return test;
    }
  }

  [[nodiscard]] bool is_answerable(int s, int i) const {
    return legal[s][i] && has_output(s, i, whole);
  }

  [[nodiscard]] std::vector<int> reached(const StepTest& test) const {
    std::vector<int> found{0};
    std::set<int> seen{0};
    for (std::size_t n = 0; n < found.size(); ++n) {
      for (int code = 0; code < inputs * outputs; ++code) {
        const auto [i, o] = std::pair(code / outputs, code % outputs);
        const int next = step(found[n], i, o).next;
        if (test(found[n], i, o) && seen.insert(next).second) found.push_back(next);
      }
    }
    return found;
  }

  /// The steps in which a restart can be forced to succeed; then those that it takes with help.
  void find_ranks() {
    ranks.assign(size(), {kInfinite, kInfinite});
    for (const bool is_helped : {false, true}) {
      std::vector<int> steps_to(size(), kInfinite);
      for (int round = 0, before = -1, count = 0; count != before; ++round) {
        before = count;
        const auto is_nearer = [&](int s, int i, int o) {
          return safe(s, i, o) && steps_to[step(s, i, o).next] < round;
        };
        for (int s = 0; s < size(); ++s) {
          int good = 0;
          for (int i = 0; i < inputs; ++i) {
            if (legal[s][i] && (is_answerable(lapsed[s], i) || has_output(s, i, is_nearer))) ++good;
          }
          const bool is_ranked =
              good > 0 && (is_helped || good == std::ranges::count(legal[s], true));
          if (!is_ranked || steps_to[s] != kInfinite) continue;
          steps_to[s] = round;
          ++count;
        }
      }
      for (int s = 0; s < size(); ++s) {
        if (ranks[s].first == kInfinite)
          (is_helped ? ranks[s].second : ranks[s].first) = steps_to[s];
      }
    }
  }

  /// Each rule that, with those before, can be kept from wherever an unbroken run leads.
  [[nodiscard]] Rules fallback_rules() const {
    const StepTest right = keeping(all_rules, States(size(), true), true);
    const std::vector<int> visited =
        reached([&](int s, int i, int o) { return legal[s][i] && right(s, i, o); });
    Rules kept;
    for (const std::size_t rule : all_rules) {
      kept.push_back(rule);
      const States won = winning(keeping(kept, States(size(), true), false), false);
      if (!std::ranges::all_of(visited, [&](int s) { return won[s]; })) kept.pop_back();
    }
    return kept;
  }

  /// Starts with a state for each of `entries`, in which an input with no answer is illegal.
  [[nodiscard]] Table table_from(const std::vector<int>& entries) const {
    Table table{inputs, outputs};
    std::vector<int> states = entries;
    std::map<int, int> numbers;
    for (std::size_t n = 0; n < states.size(); ++n) {
      const int s = states[n];
      std::vector<int>& row = table.rows.emplace_back();
      for (int i = 0; i < inputs; ++i) {
        const bool is_legal = is_answerable(s, i);
        for (int o = 0; o < outputs; ++o) {
          if (!is_legal || !whole(s, i, o)) {
            row.push_back(is_legal ? kWrongOutput : kIllegalInput);
            continue;
          }
          const auto [entry, is_new] = numbers.try_emplace(step(s, i, o).next, states.size());
          if (is_new) states.push_back(entry->first);
          row.push_back(entry->second);
        }
      }
    }
    return table;
  }

  Letters letters;
  int inputs;
  int outputs;
  std::vector<Step> steps;
  std::vector<int> lapsed;
  std::vector<std::vector<bool>> legal;
  Rules all_rules;
  StepTest safe;
  StepTest whole;
  std::vector<std::pair<int, int>> ranks;
};

RestartSolver::RestartSolver(const Specification& specification, Kind kind,
                             const Options& options) {
  const Listing::Rules fallback = Listing(specification, {}, options.max_entries).fallback_rules();
  for (const std::size_t rule : fallback) fallback_names_.push_back(specification.rules[rule].name);
  listing_ = std::make_shared<const Listing>(specification, fallback, options.max_entries);
  std::vector<int> roots{0};
  entries_[0] = 0;
  for (const int state : listing_->reached(listing_->safe)) {
    const int entry = listing_->lapsed[state];
    if (entries_.try_emplace(entry, roots.size()).second) roots.push_back(entry);
  }
  arena_ = std::make_unique<Arena>(specification, listing_->table_from(roots),
                                   static_cast<int>(roots.size()));
  solver_ = std::make_unique<Solver>(*arena_, kind, options);
}

bool RestartSolver::is_breach(const RestartMemory& memory, int input) const {
  return !memory.failed && !listing_->is_answerable(memory.registers, input);
}

RestartMemory RestartSolver::tried(const RestartMemory& memory, int input) const {
  if (!memory.failed && !is_breach(memory, input)) return memory;
  const int entry = listing_->lapsed[memory.registers];
  RestartMemory result{entry, !listing_->is_answerable(entry, input)};
  if (!result.failed) result.whole = solver_->initial(entries_.at(entry));
  result.whole.recalled = memory.whole.recalled;
  return result;
}

RestartChoice RestartSolver::choice(const RestartMemory& memory, int input, int output) const {
  const RestartMemory now = tried(memory, input);
  RestartChoice made;
  if (!now.failed) {
    static_cast<Choice&>(made) = solver_->choice(now.whole, input, output);
  } else {
    const auto rank_of = [&](int o) {
      return listing_->ranks[listing_->step(now.registers, input, o).next];
    };
    for (int o = 0; o < listing_->outputs; ++o) {
      if (listing_->safe(now.registers, input, o)) made.safe.push_back(o);
    }
    std::vector<int> soonest = made.safe;
    keep_least(soonest, rank_of);
    made.allowed = std::ranges::count(soonest, output) > 0;
    made.misstep = made.recovering = !made.allowed;
    const Steering& steering = arena_->steering;
    made.outputs = steering.narrowed(soonest, now.whole.recalled, input, output);
    keep_least(made.outputs, [&](int o) { return steering.costs(o, output); });
  }
  made.fails = now.failed;
  made.restarts = memory.failed || is_breach(memory, input);
  made.assumption_broken = now.failed || is_breach(memory, input);
  return made;
}

RestartMemory RestartSolver::after(const RestartMemory& memory, int input, int output,
                                   int corrected) const {
  RestartMemory now = tried(memory, input);
  now.registers = listing_->step(now.registers, input, corrected).next;
  if (now.failed) {
    now.whole.recalled = arena_->steering.next(now.whole.recalled, input, corrected);
  } else {
    now.whole = solver_->after(now.whole, input, output, corrected);
  }
  return now;
}

}  // namespace shieldsynth::plain
