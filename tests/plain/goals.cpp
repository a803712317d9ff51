#include "plain/goals.hpp"

#include <algorithm>
#include <map>

#include "plain/tables.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/observe/conditions.hpp"

namespace shieldsynth::plain {

Goals::Goals(const Specification& specification, std::size_t max_entries)
    : promises_(static_cast<int>(specification.promises.size())), max_entries_(max_entries) {
  for (const Goal& goal : specification.goals) patience_.push_back(static_cast<int>(goal.patience));
  if (empty()) return;
  const Letters letters(specification.signals);
  outputs_ = letters.outputs();
  const Observers observers = observe_goals(specification, Context());
  ir::Interpreter interpreter(observers.module);
  std::vector<ir::Interpreter::State> memories{interpreter.state()};
  std::map<ir::Interpreter::State, int> numbers{{memories[0], 0}};
  while (steps_.size() < memories.size()) {
    if (memories.size() * letters.inputs() * outputs_ > max_entries) throw TooLarge();
    const ir::Interpreter::State before = memories[steps_.size()];
    steps_.emplace_back();
    for (int both = 0; both < letters.inputs() * outputs_; ++both) {
      const Letter letter = letters.letter(both / outputs_, both % outputs_);
      Values values(letter.begin(), letter.end());
      values.resize(observers.module.inputs.size());
      interpreter.set_state(before);
      interpreter.evaluate(values);
      Step& step = steps_.back().emplace_back();
      for (const ir::Id goal : observers.goals) step.met.push_back(interpreter.holds(goal));
      for (const ir::Id promise : observers.promises)
        step.met.push_back(interpreter.holds(promise));
      interpreter.advance();
      const auto [number, is_new] = numbers.try_emplace(interpreter.state(), memories.size());
      if (is_new) memories.push_back(interpreter.state());
      step.next = number->second;
    }
  }
}

int Goals::next_place(const Table& table, int place, int input, int sent) const {
  const int state = table.next(place / memories(), input, sent);
  if (state < 0) return state;
  return state * memories() + steps_[place % memories()][input * outputs_ + sent].next;
}

bool Goals::waits(int place, int input, int sent, int level) const {
  return promises_ > 0 && !meets(place % memories(), input, sent,
                                 static_cast<int>(patience_.size()) + level % promises_);
}

Goals::Levels Goals::levels_of(const Table& table, int goal, const Levels& winning) const {
  const int places = table.size() * memories();
  Levels levels(places, -1);
  for (int level = 0, idle = 0; idle < std::max(promises_, 1); ++level) {
    std::vector<bool> joins(places);
    for (int place = 0; place < places; ++place)
      joins[place] = winning[place] >= 0 && levels[place] < 0;
    const auto has_answer = [&](int place, int input) {
      for (int o = 0; o < outputs_; ++o) {
        const int to = next_place(table, place, input, o);
        if (to == kIllegalInput) return true;
        if (to < 0 || winning[to] < 0) continue;
        if (meets(place % memories(), input, o, goal) || levels[to] >= 0 ||
            (joins[to] && waits(place, input, o, level)))
          return true;
      }
      return false;
    };
    for (std::vector<bool> before; before != joins;) {
      before = joins;
      for (int place = 0; place < places; ++place) {
        for (int i = 0; i < table.inputs && joins[place]; ++i) joins[place] = has_answer(place, i);
      }
    }
    idle = std::ranges::count(joins, true) > 0 ? 0 : idle + 1;
    for (int place = 0; place < places; ++place) {
      if (joins[place]) levels[place] = level;
    }
  }
  return levels;
}

std::vector<Goals::Levels> Goals::solved(const Table& table) const {
  if (steps_.size() * table.size() * table.inputs * outputs_ > max_entries_) throw TooLarge();
  std::vector<Levels> levels(patience_.size());
  Levels winning(steps_.size() * table.size(), 0);
  for (std::vector<Levels> before; before != levels;) {
    before = levels;
    for (std::size_t goal = 0; goal < levels.size(); ++goal)
      winning = levels[goal] = levels_of(table, static_cast<int>(goal), winning);
  }
  return levels;
}

Table Goals::kept(const Table& safe) const {
  Table result{safe.inputs, safe.outputs};
  const Levels winning = solved(safe).back();
  if (winning.empty() || winning[0] < 0) return result;
  for (int place = 0; place < safe.size() * memories(); ++place) {
    std::vector<int>& row = result.rows.emplace_back();
    for (int both = 0; both < safe.inputs * outputs_; ++both) {
      const int to = next_place(safe, place, both / outputs_, both % outputs_);
      row.push_back(to >= 0 && winning[to] < 0 ? kWrongOutput : to);
    }
  }
  return result;
}

int Goals::served(const GoalMemory& memory) const {
  const int count = static_cast<int>(patience_.size());
  for (int n = 0; n < count; ++n) {
    const int goal = (memory.turn + n) % count;
    if (memory.waited[goal] > patience_[goal]) return goal;
  }
  return -1;
}

std::vector<int> Goals::offered(const Table& minimal, int state, const GoalMemory& memory,
                                int input) const {
  std::vector<int> correct = minimal.correct_outputs(state, input);
  const int goal = served(memory);
  if (goal < 0) return correct;
  const int place = state * memories() + memory.recalled;
  const Levels& levels = levels_[goal];
  std::vector<int> progress;
  std::vector<int> waiting;
  for (const int o : correct) {
    const int level = levels[next_place(minimal, place, input, o)];
    if (meets(memory.recalled, input, o, goal) || level < levels[place]) progress.push_back(o);
    if (level == levels[place] && waits(place, input, o, level)) waiting.push_back(o);
  }
  return progress.empty() ? waiting : progress;
}

GoalMemory Goals::after(GoalMemory memory, int input, int sent) const {
  if (empty()) return memory;
  const int count = static_cast<int>(patience_.size());
  if (const int goal = served(memory); goal >= 0)
    memory.turn = meets(memory.recalled, input, sent, goal) ? (goal + 1) % count : goal;
  for (int goal = 0; goal < count; ++goal) {
    int& waited = memory.waited[goal];
    waited = meets(memory.recalled, input, sent, goal) ? 0 : std::min(waited, patience_[goal]) + 1;
  }
  memory.recalled = steps_[memory.recalled][input * outputs_ + sent].next;
  return memory;
}

}  // namespace shieldsynth::plain
