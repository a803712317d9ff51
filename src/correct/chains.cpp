#include "chains.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

namespace shieldsynth::correcting {
namespace {

Node may_without(Functions& functions, const std::vector<Option>& options, std::size_t left_out) {
  Node some = kFalse;
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (i != left_out) some = functions.either(some, options[i].may);
  }
  return some;
}

/// Takes each time the option whose condition is the shortest. With `leads`, the first option comes
/// first, and is taken wherever it may be. None if that would cost `limit` or more.
std::optional<Chain> chain_of(Functions& functions, std::vector<Option> options, bool leads,
                              const CoverMaker& make, std::size_t limit) {
  constexpr std::size_t kMostTried = 4;
  // A choice of a word takes three gates a bit, and one of a constant at most one.
  const auto cost_of = [](const Option& option) -> std::size_t { return option.is_code ? 1 : 3; };
  Chain chain;
  for (; options.size() > 1 && chain.cost < limit; leads = false) {
    std::optional<Cover> best;
    std::size_t chosen = 0;
    const std::size_t tried =
        leads || options.size() == 2 ? 1 : std::min(options.size(), kMostTried);
    for (std::size_t i = 0; i < tried && (!best || best->cost() > 0); ++i) {
      const Node others = may_without(functions, options, i);
      const Node on = leads ? options[i].may : functions.without(options[i].may, others);
      Cover cover = make(on, functions.without(others, options[i].may));
      if (best && cover.cost() >= best->cost()) continue;
      best = std::move(cover);
      chosen = i;
    }
    const Cover& cover = chain.links.emplace_back(options[chosen], std::move(best.value())).second;
    chain.cost += cover.cost() + (cover.function() == kFalse ? 0 : cost_of(options[chosen]));
    options.erase(options.begin() + static_cast<std::ptrdiff_t>(chosen));
    for (Option& option : options) option.may = functions.without(option.may, cover.function());
  }
  chain.otherwise = options[0];
  return chain.cost < limit ? std::optional(std::move(chain)) : std::nullopt;
}

}  // namespace

Chain shortest_chain(Functions& functions, const Options& options, const CoverMaker& make) {
  std::optional<Chain> best;
  const auto offer = [&](const std::vector<Option>& some, bool leads) {
    auto chain = chain_of(functions, some, leads, make, best ? best->cost : SIZE_MAX);
    if (chain) best = std::move(chain);
  };
  // The words, with only those codes that they leave a need for.
  std::vector<Option> few = options.codes;
  few.insert(few.end(), options.words.rbegin(), options.words.rend());
  for (std::size_t i = options.codes.size(); i-- > 0;) {
    if (functions.without(few[i].may, may_without(functions, few, i)) != kFalse) continue;
    few.erase(few.begin() + static_cast<std::ptrdiff_t>(i));
  }
  if (few.size() < options.codes.size() + options.words.size()) offer(few, false);
  std::vector<Option> led = options.codes;
  led.insert(led.begin(), options.words[0]);
  offer(led, true);
  offer(options.codes, false);
  return std::move(best.value());
}

}  // namespace shieldsynth::correcting
