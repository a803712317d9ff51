#include "shieldsynth/synth/shared_counters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "countdowns.hpp"
#include "plain_facts.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

/// A narrower counter costs less than the bit and the gates that would replace it.
constexpr unsigned kNarrowestShared = 4;

using Sharers = std::vector<Countdown>;

/// Each counter, the widest first, joins the first group in which it meets no other.
std::vector<Sharers> groups_of_counters(const ir::Module& module, Sharers counters,
                                        const Exclusions& exclusions) {
  std::ranges::stable_sort(counters, std::greater(),
                           [&](const Countdown& one) { return module.width(one.present); });
  std::vector<Sharers> groups;
  for (const Countdown& counter : counters) {
    const auto avoids = [&](const Countdown& other) {
      return exclusions.contains(std::minmax(counter.running, other.running));
    };
    const auto group = std::ranges::find_if(
        groups, [&](const Sharers& members) { return std::ranges::all_of(members, avoids); });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(counter);
  }
  std::erase_if(groups, [](const Sharers& members) { return members.size() == 1; });
  return groups;
}

class TimerMaker {
 public:
  TimerMaker(const ir::Module& from, const std::vector<Sharers>& groups)
      : from_(from), groups_(groups), copy_(from, builder_) {}

  ShieldCircuit rebuilt(ShieldCircuit circuit) && {
    for (const ir::Input& input : from_.inputs) {
      copy_.bind(input.value, builder_.input(input.name, from_.width(input.value)));
    }
    std::set<ir::Id> shared;
    for (const Sharers& group : groups_) {
      for (const Countdown& counter : group) shared.insert(counter.present);
    }
    for (const ir::Register& held : from_.registers) {
      if (shared.contains(held.present)) {
        runs_[held.present] = builder_.add_register(
            {stem_of(held) + "_running", held.about, "", held.initial.is_zero() ? 0U : 1U}, 1);
      } else {
        copy_(held.present);
      }
    }
    std::vector<ir::Id> timers;
    timers.reserve(groups_.size());
    for (const Sharers& group : groups_) timers.push_back(add_timer(group));
    for (ir::Id* word : words_of(circuit)) *word = copy_(*word);
    copy_.close();
    for (std::size_t i = 0; i < groups_.size(); ++i) drive(timers[i], groups_[i]);
    circuit.module = std::move(builder_).finish();
    return swept(std::move(circuit));
  }

 private:
  static std::string stem_of(const ir::Register& held) {
    constexpr std::string_view kEnding = "_left";
    return held.name.substr(0,
                            held.name.size() - (held.name.ends_with(kEnding) ? kEnding.size() : 0));
  }

  ir::Id add_timer(const Sharers& group) {
    ir::Register held{.name = "timer",
                      .holds = "steps left for the one that is running",
                      .is_shared_timer = true};
    std::vector<std::string> names;
    for (const Countdown& counter : group) {
      const ir::Register& old = from_.registers[from_[counter.present].index];
      held.initial = held.initial | old.initial;
      if (std::ranges::count(names, stem_of(old)) == 0) names.push_back(stem_of(old));
    }
    held.about = fmt::format("shared by {}, which never run at once", fmt::join(names, ", "));
    const ir::Id timer = builder_.add_register(std::move(held), from_.width(group[0].present));
    for (const Countdown& counter : group) {
      const ir::Id running = runs_.at(counter.present);
      const unsigned width = from_.width(counter.present);
      const ir::Id count = builder_.resize(timer, width);
      copy_.bind(counter.present, builder_.select(running, count, builder_.constant(0, width)));
      copy_.bind(from_[counter.running].operands[0], builder_.invert(running));
      copy_.bind(counter.at_one, builder_.both(running, builder_.is_value(timer, 1)));
    }
    return timer;
  }

  void drive(ir::Id timer, const Sharers& group) {
    const unsigned width = builder_.width(timer);
    const ir::Id lasts = builder_.invert(builder_.is_value(timer, 1));
    std::map<Bits, std::vector<ir::Id>> loads;
    std::vector<ir::Id> counting;
    for (const Countdown& counter : group) {
      const ir::Id running = runs_.at(counter.present);
      const std::string stem = stem_of(from_.registers[from_[counter.present].index]);
      std::vector<ir::Id> ways;
      for (const auto& [top, when] : counter.loads) {
        loads[top].push_back(ways.emplace_back(builder_.named(copy_(when), stem + "_starts")));
      }
      // Where it is loaded it makes no odds whether it is also counted down.
      const ir::Id counts = without_loads(copy_(counter.counts), ways);
      counting.push_back(builder_.named(builder_.both(running, counts), stem + "_goes_on"));
      ways.push_back(builder_.both(counting.back(), lasts));
      builder_.set_next(running, builder_.any(ways));
    }
    const ir::Id less = builder_.subtract(timer, builder_.constant(1, width));
    ir::Id next = builder_.select(builder_.any(counting), less, builder_.constant(0, width));
    for (const auto& [top, when] : loads) {
      next = builder_.select(builder_.any(when), builder_.constant(top, width), next);
    }
    builder_.set_next(timer, next);
  }

  /// `counts`, which is `a && !b` where the load is `a && b`, as `a`.
  ir::Id without_loads(ir::Id counts, const std::vector<ir::Id>& loads) {
    if (loads.size() != 1) return counts;
    if (builder_.invert(counts) == loads[0]) return builder_.truth(true);
    const ir::Word word = builder_.module()[counts];
    for (std::size_t i = 0; word.op == ir::Op::bit_and && i < 2; ++i) {
      if (builder_.both(word.operands[i], builder_.invert(word.operands[1 - i])) == loads[0]) {
        return word.operands[i];
      }
    }
    return counts;
  }

  const ir::Module& from_;
  const std::vector<Sharers>& groups_;
  ir::Builder builder_;
  ir::Copier copy_;
  std::map<ir::Id, ir::Id> runs_;  ///< By old counter.
};

}  // namespace

ShieldCircuit with_counters_shared(ShieldCircuit circuit, const Context& context) {
  ir::Builder builder(circuit.module);
  std::vector<ir::Id> counters;
  Sharers wide;
  for (const ir::Register& held : circuit.module.registers) {
    if (builder.width(held.present) == 1) continue;
    const std::optional<Countdown> counter = countdown_of(builder, held.present);
    if (counter) counters.push_back(held.present);
    if (counter && builder.width(held.present) >= kNarrowestShared) wide.push_back(*counter);
  }
  if (wide.size() < 2) return circuit;
  const Exclusions exclusions = plain_exclusions(builder, counters, context);
  const std::vector<Sharers> groups = groups_of_counters(builder.module(), wide, exclusions);
  if (groups.empty()) return circuit;
  return TimerMaker(builder.module(), groups).rebuilt(std::move(circuit));
}

}  // namespace shieldsynth
