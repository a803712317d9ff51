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
    : arena_(arena), monitor_(arena, only_maximal), successors_(arena.minimal.size()) {
  const Table& table = arena.minimal;
  for (int state = 0; state < table.size(); ++state) {
    for (int i = 0; i < table.inputs; ++i) {
      std::vector<int> targets;
      for (int o = 0; o < table.outputs; ++o) {
        if (table.allows(state, i, o)) targets.push_back(table.next(state, i, o));
      }
      successors_[state].push_back(each_once(targets));
    }
  }

  const auto reach = [&](int set, int state) {
    while (std::ssize(numbers_) <= set) numbers_.emplace_back(table.size(), -1);
    if (numbers_[set][state] >= 0) return;
    numbers_[set][state] = size();
    positions_.push_back({set, state});
  };
  reach(monitor_.number_of({0}), 0);
  for (int g = 0; g < size(); ++g) {
    if (positions_.size() > max_positions) throw TooLarge();
    const auto [set, state] = positions_[g];
    for (int i = 0; i < table.inputs; ++i) {
      if (!table.is_legal(state, i)) continue;
      for (const Monitor::Step& step : monitor_.steps(set, state, i).distinct) {
        for (const int to : successors_[state][i]) reach(step.next, to);
      }
    }
  }
}

bool Game::is_settled(int g) const {
  return std::ranges::all_of(monitor_.members(positions_[g].set),
                             [&](int p) { return arena_.included[p][positions_[g].state]; });
}

std::vector<int> Game::passed(int g) const {
  const Table& table = arena_.minimal;
  const auto [set, state] = positions_[g];
  std::vector<int> result;
  for (int i = 0; i < table.inputs; ++i) {
    if (!table.is_legal(state, i)) continue;
    const std::vector<Monitor::Step>& steps = monitor_.steps(set, state, i).by_output;
    for (int o = 0; o < table.outputs; ++o) {
      if (!steps[o].misstep) result.push_back(number_of(steps[o].next, table.next(state, i, o)));
    }
  }
  return result;
}

}  // namespace shieldsynth::plain
