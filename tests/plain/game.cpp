#include "plain/game.hpp"

#include <algorithm>

namespace shieldsynth::plain {
namespace {

template <class Item>
std::vector<Item> each_once(std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

}  // namespace

int Monitor::number_of(std::vector<int> members) {
  members = each_once(std::move(members));
  if (only_maximal_) {
    std::erase_if(members, [&, all = members](int p) {
      return std::ranges::any_of(all, [&](int q) { return p != q && arena_.included[p][q]; });
    });
  }
  const auto [entry, is_new] = numbers_.try_emplace(members, size());
  if (is_new) {
    sets_.push_back(members);
    steps_.emplace_back(arena_.minimal.inputs);
  }
  return entry->second;
}

const Monitor::Steps& Monitor::steps(int set, int true_state, int input) {
  const Table& table = arena_.minimal;
  Steps& steps = steps_[set][input];
  if (!steps.by_output.empty()) return steps;

  std::vector<int> believed = sets_[set];
  std::erase_if(believed, [&](int p) { return !table.is_legal(p, input); });
  if (believed.empty()) return this->steps(number_of({true_state}), true_state, input);

  std::vector<std::vector<int>> successors(table.outputs);
  std::vector<int> under_any_output;
  for (int o = 0; o < table.outputs; ++o) {
    for (const int p : believed) {
      if (!table.allows(p, input, o)) continue;
      successors[o].push_back(table.next(p, input, o));
      under_any_output.push_back(table.next(p, input, o));
    }
  }
  const int after_misstep = number_of(under_any_output);
  for (const std::vector<int>& members : successors) {
    steps.by_output.push_back(members.empty() ? Step{after_misstep, true}
                                              : Step{number_of(members), false});
  }
  steps.distinct = each_once(steps.by_output);
  return steps;
}

Game::Game(const Arena& arena, bool only_maximal, std::size_t max_positions)
    : arena_(arena), monitor_(arena, only_maximal) {
  const int states = arena.minimal.size();
  const auto reach = [&](int set, int column) {
    if (std::ssize(numbers_) <= set) numbers_.resize(set + 1);
    if (std::ssize(numbers_[set]) <= column) numbers_[set].resize(column + 1, -1);
    if (numbers_[set][column] >= 0) return;
    numbers_[set][column] = size();
    positions_.push_back({set, column % states, column / states});
  };
  for (int root = 0; root < arena.roots; ++root) reach(monitor_.number_of({root}), root);
  for (int g = 0; g < size(); ++g) {
    if (positions_.size() > max_positions) throw TooLarge();
    for_each_step(positions_[g], [&](const Monitor::Step& step, const std::vector<int>& columns) {
      for (const int column : columns) reach(step.next, column);
    });
  }
}

Position Game::after(Position at, int set, int input, int sent) const {
  return {set, arena_.minimal.next(at.state, input, sent),
          arena_.steering.next(at.recalled, input, sent)};
}

const std::vector<int>& Game::choices(Position at, int input, int design) const {
  const Table& table = arena_.minimal;
  const int column = column_of(at);
  const std::size_t designs = arena_.steering.narrows() ? table.outputs : 1;
  while (std::ssize(choices_) <= column) choices_.emplace_back(table.inputs * designs);
  std::vector<int>& columns = choices_[column][input * designs + design];
  if (!columns.empty()) return columns;
  for (const int sent : arena_.steering.narrowed(table.correct_outputs(at.state, input),
                                                 at.recalled, input, design)) {
    columns.push_back(column_of(after(at, 0, input, sent)));
  }
  return columns = each_once(columns);
}

bool Game::is_settled(int g) const {
  return std::ranges::all_of(monitor_.members(positions_[g].set),
                             [&](int p) { return arena_.included[p][positions_[g].state]; });
}

std::vector<int> Game::passed(int g) const {
  const Table& table = arena_.minimal;
  const Position at = positions_[g];
  std::vector<int> result;
  for (int i = 0; i < table.inputs; ++i) {
    if (!table.is_legal(at.state, i)) continue;
    const std::vector<Monitor::Step>& steps = monitor_.steps(at.set, at.state, i).by_output;
    for (int o = 0; o < table.outputs; ++o) {
      if (!steps[o].misstep) result.push_back(number_of(after(at, steps[o].next, i, o)));
    }
  }
  return result;
}

}  // namespace shieldsynth::plain
