// Outputs that are tied only by "or".
//
// `command in {erase, write} -> address >= 0x40000` has a diagram over both, but is kept by a right
// command, or else by a right address. In each of those two ways the outputs fall apart.
#include <algorithm>
#include <map>
#include <utility>

#include "methods.hpp"

namespace shieldsynth::correcting {
namespace {

/// Each test that is an option of a demand on several outputs, and of how many.
std::map<ir::Id, std::size_t> tying_tests(Workshop& shop, const Words& demands) {
  std::map<ir::Id, std::size_t> counts;
  for (const ir::Id demand : demands) {
    if (shop.reads(demand).size() < 2) continue;
    for (const ir::Id option : shop.options(demand)) {
      if (!shop.is_given(option)) ++counts[option];
    }
  }
  return counts;
}

/// The demands where the test is made to hold, and where they must do without it.
std::pair<Words, Words> split_at(Workshop& shop, const Words& demands, ir::Id test) {
  Words with{test};
  Words without;
  for (const ir::Id demand : demands) {
    Words options = shop.options(demand);
    if (std::erase(options, test) == 0) {
      with.push_back(demand);
      without.push_back(demand);
    } else {
      without.push_back(shop.builder.any(options));
    }
  }
  return {shop.clauses(with), shop.clauses(without)};
}

}  // namespace

std::vector<Task> untied(Workshop& shop, const Task& task, std::size_t most) {
  std::vector<Task> ways;
  for (std::vector<Words> pending{task.demands}; !pending.empty();) {
    if (ways.size() + pending.size() > most) return {};
    Words demands = std::move(pending.back());
    pending.pop_back();
    const auto tests = tying_tests(shop, demands);
    if (tests.empty()) {
      ways.push_back({task.outputs, std::move(demands), task.wishes, task.known});
      continue;
    }
    const auto ties = [&](const auto& entry) { return shop.reads(entry.first).size() > 1; };
    if (std::ranges::any_of(tests, ties)) return {};
    const auto count = [](const auto& entry) { return entry.second; };
    auto [with, without] =
        split_at(shop, demands, std::ranges::max_element(tests, {}, count)->first);
    pending.push_back(std::move(with));
    pending.push_back(std::move(without));
  }
  return ways.size() > 1 ? ways : std::vector<Task>();
}

}  // namespace shieldsynth::correcting
