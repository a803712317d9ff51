// Outputs that are clamped or held.
//
// Clamping a number to one bound after another ends at the nearest value that keeps them all, if
// any does. Where bounds on one sum tie several integers together, each in turn stays as near as it
// can while the later ones can still take up the rest. All then move the same way, and together by
// no more than they must.
#include <algorithm>

#include "keys.hpp"
#include "linear.hpp"
#include "methods.hpp"

namespace shieldsynth::correcting {
namespace {

/// A demand as one test of the outputs, which is asked for where `guard` holds.
struct Guarded {
  ir::Id guard;
  ir::Id test;
};

std::optional<std::vector<Guarded>> guarded_tests(Workshop& shop, const Task& task) {
  std::vector<Guarded> tests;
  for (const ir::Id demand : task.demands) {
    Words guards;
    Words open;
    for (const ir::Id option : shop.options(demand)) {
      if (shop.is_given(option)) {
        guards.push_back(shop.builder.invert(option));
      } else {
        open.push_back(option);
      }
    }
    if (open.size() > 1) return std::nullopt;
    if (!open.empty()) tests.push_back({shop.builder.all(guards), open[0]});
  }
  return tests;
}

class Clamps {
 public:
  Clamps(Workshop& shop, const Task& task)
      : shop_(shop), task_(task), numbers_(shop.builder), reader_(shop, task.known) {}

  std::optional<Answer> run() {
    const auto tests = guarded_tests(shop_, task_);
    if (!tests || !std::ranges::all_of(*tests, [&](const Guarded& one) { return add(one); })) {
      return std::nullopt;
    }
    Outputs order;
    for (const Level& level : levels_of(shop_, task_.outputs)) {
      if (level.measure != Measure::distance) continue;
      order.insert(order.end(), level.outputs.begin(), level.outputs.end());
    }
    Answer answer;
    for (const std::size_t output : order) {
      const SignalType& type = shop_.type(output);
      ir::Number value = numbers_.spelled(shop_.output(output).design, type.is_signed());
      if (type.has_spare_codes()) value = numbers_.clamped(value, type.low, type.high);
      std::vector<Bound> bounds = own_[output];
      for (const auto& [guard, sum] : shared_) bounds.push_back(bound_of(guard, sum, output));
      settled_[output] = clamped(output, value, bounds);
      answer[output] = settled_[output].bits;
    }
    return answer;
  }

 private:
  enum class Kind : std::uint8_t { least, most, exactly };
  struct Bound {
    ir::Id guard;
    Kind kind;
    ir::Number limit;
  };

  bool add(const Guarded& one) {
    for (const std::size_t output : shop_.reads(one.test)) {
      const SignalType& type = shop_.type(output);
      if (const auto word = held_to(shop_, one.test, output)) {
        own_[output].push_back(
            {one.guard, Kind::exactly, numbers_.spelled(*word, type.is_signed())});
        return true;
      }
      if (type.kind != TypeKind::integer) return false;
    }
    const auto sums = reader_.inequalities(one.test);
    return sums && std::ranges::all_of(*sums, [&](const Sum& sum) { return add(one.guard, sum); });
  }

  bool add(ir::Id guard, const Sum& sum) {
    if (sum.outputs.size() == 1) {
      const std::size_t output = sum.outputs.begin()->first;
      own_[output].push_back(bound_of(guard, sum, output));
    }
    if (sum.outputs.size() <= 1) return true;
    shared_.emplace_back(guard, sum);
    const Integer unit = sum.outputs.begin()->second;
    const auto& model = shared_[0].second.outputs;
    if (sum.outputs.size() != task_.outputs.size()) return false;
    // With other factors no order gives the least sum, and bounds from both sides leave gaps.
    if (!has_unit_factors(model)) return is_ranked() && sum.outputs == model;
    return has_unit_factors(sum.outputs) && std::ranges::all_of(sum.outputs, [&](const auto& term) {
             return term.second / unit == model.at(term.first) / model.begin()->second;
           });
  }

  static bool has_unit_factors(const std::map<std::size_t, Integer>& factors) {
    const Integer unit = factors.begin()->second;
    return std::ranges::all_of(
        factors, [&](const auto& term) { return term.second == unit || term.second == -unit; });
  }
  /// Whether `priority` leaves no distances to be summed.
  [[nodiscard]] bool is_ranked() const {
    return std::ranges::all_of(levels_of(shop_, task_.outputs),
                               [](const Level& level) { return level.outputs.size() == 1; });
  }

  /// What `sum <= 0` asks of one output, if those that are not yet settled give way.
  Bound bound_of(ir::Id guard, Sum sum, std::size_t output) {
    for (const auto& [other, factor] : sum.outputs) {
      if (other == output) continue;
      const SignalType& type = shop_.type(other);
      const ir::Number value =
          settled_.contains(other)
              ? settled_.at(other)
              : clamped(other, numbers_.constant(factor > 0 ? type.low : type.high), own_[other]);
      if (value.low == value.high) {
        sum.constant += factor * value.low;
      } else {
        sum.givens.emplace_back(factor, value);
      }
    }
    const Integer factor = sum.outputs.at(output);
    if (factor < 0) sum.constant += -factor - 1;  // So that the quotient rounds up.
    ir::Number limit = sum.given_part(numbers_, factor > 0 ? -1 : 1);
    if (factor != 1 && factor != -1)
      limit = numbers_.quotient(limit, factor > 0 ? factor : -factor);
    return {guard, factor > 0 ? Kind::most : Kind::least, limit};
  }

  /// Where some value keeps all bounds, each step stays within the output's type.
  ir::Number clamped(std::size_t output, ir::Number value, const std::vector<Bound>& bounds) {
    ir::Builder& builder = shop_.builder;
    const SignalType& type = shop_.type(output);
    const std::string& name = shop_.output(output).signal->name;
    const auto in_type = [&](ir::Id code) { return ir::Number{code, type.low, type.high}; };
    for (const Bound& bound : bounds) {
      ir::Id applies = bound.guard;
      if (bound.kind != Kind::exactly) {
        const bool is_top = bound.kind == Kind::most;
        builder.named(bound.limit.bits, name + (is_top ? "_most" : "_least"));
        builder.named(value.bits, name + "_so_far");
        applies = builder.both(applies, is_top ? numbers_.less(bound.limit, value)
                                               : numbers_.less(value, bound.limit));
      }
      if (builder.is(applies, 0)) continue;
      const ir::Id limit = numbers_.code(bound.limit, type.width());
      value = in_type(builder.select(applies, limit, numbers_.code(value, type.width())));
    }
    value.bits = numbers_.code(value, type.width());
    return value;
  }

  Workshop& shop_;
  const Task& task_;
  ir::Numbers numbers_;
  LinearReader reader_;
  std::map<std::size_t, std::vector<Bound>> own_;
  std::vector<std::pair<ir::Id, Sum>> shared_;
  std::map<std::size_t, ir::Number> settled_;
};

}  // namespace

std::optional<Answer> by_bounds(Workshop& shop, const Task& task) {
  const auto fits = [&](std::size_t output) { return is_number(shop.type(output)); };
  if (!std::ranges::all_of(task.outputs, fits)) return std::nullopt;
  Task shorter = task;
  if (task.outputs.size() == 1) {
    // Of an interval, the nearest value is on the way to the safe one, if any is.
    std::erase_if(shorter.wishes, [&](ir::Id wish) {
      return shop.safe_steps.contains(wish) && wish == task.wishes.back();
    });
  }
  const auto clamp = [&](const Task& hard) { return Clamps(shop, hard).run(); };
  return with_wishes(shop, shorter, clamp, clamp);
}

}  // namespace shieldsynth::correcting
