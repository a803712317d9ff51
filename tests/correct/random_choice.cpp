#include "random_choice.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "shieldsynth/ir/numbers.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

class ChoiceMaker {
 public:
  ChoiceMaker(RandomChoice& made, std::uint64_t seed, Flavour flavour)
      : made_(made), builder_(made.builder), numbers_(builder_), dice_(seed), flavour_(flavour) {}

  void run() {
    OutputChoice& choice = made_.choice;
    for (int i = 0; i < 3; ++i) flags_.push_back(builder_.input("flag", 1));
    Integer joint = 1;
    for (int i = 0; flavour_ == Flavour::pair && i < 2; ++i) {
      add_output(i == 1 && dice_.percent(30) ? SignalType::bits(5) : SignalType::integer(-2, 14));
      joint *= 17;
    }
    for (int left = dice_.between(1, flavour_ == Flavour::bounds ? 3 : 5); left > 0; --left) {
      const SignalType type = random_type();
      if (joint * (type.high - type.low + 1) > 200) continue;
      joint *= type.high - type.low + 1;
      add_output(type);
    }
    for (int left = dice_.between(1, 4); left > 0; --left) choice.demands.push_back(demand());
    while (dice_.percent(30)) {
      choice.preferences.push_back(builder_.either(demand(), about_design()));
    }
    for (std::size_t i = 0; i < sent_.size(); ++i) {
      if (!dice_.percent(40)) continue;
      choice.priority.insert(choice.priority.begin() + dice_.below(choice.priority.size() + 1), i);
    }
    if (dice_.percent(40)) {
      const ir::Id first = condition();
      choice.known.push_back(builder_.either(first, condition()));
    }
  }

 private:
  static std::vector<std::string> names(int count) {
    std::vector<std::string> all(count);
    for (int i = 0; i < count; ++i) all[i] = "v" + std::to_string(i);
    return all;
  }

  SignalType random_type() {
    const int kind = flavour_ == Flavour::bounds ? 2 : dice_.below(6);
    const bool is_wide = flavour_ != Flavour::narrow && dice_.percent(40);
    if (kind == 1) return SignalType::enumeration(names(is_wide ? 18 : dice_.between(2, 5)));
    if (kind == 2) {
      const int low = dice_.one_of<int>({0, 0, -3, -9, 5, 100});
      return SignalType::integer(flavour_ == Flavour::narrow ? low % 5 : low,
                                 (flavour_ == Flavour::narrow ? low % 5 : low) +
                                     (is_wide ? dice_.between(15, 31) : dice_.between(1, 7)));
    }
    if (kind == 3) return SignalType::bits(is_wide ? 5 : dice_.between(1, 3));
    if (kind != 4) return {};
    Map map{"map", names(is_wide ? 17 : dice_.between(2, 6))};
    map.legs.resize(map.waypoints.size());
    for (Code from = 0; from < map.legs.size(); ++from) {
      for (Code to = 0; to < map.legs.size(); ++to) {
        if (from != to && dice_.percent(is_wide ? 10 : 35)) map.legs[from].push_back(to);
      }
    }
    return SignalType::waypoint(std::make_shared<const Map>(std::move(map)));
  }

  Integer value_of(const ir::Number& number) {
    return dice_.between(static_cast<int>(number.low), static_cast<int>(number.high));
  }

  void add_output(const SignalType& type) {
    Signal& signal = made_.signals.emplace_back();
    signal = {"o" + std::to_string(sent_.size()), Direction::output, type};
    const auto input = [&] { return builder_.input(signal.name, type.width()); };
    const auto is_valid = [&](ir::Id code) {
      return numbers_.is_between(numbers_.spelled(code, type.is_signed()), type.low, type.high);
    };
    OutputChoice::Output output{&signal, input(), input()};
    sent_.push_back({output.sent, type.low, type.high});
    made_.choice.demands.push_back(is_valid(output.sent));
    if (dice_.percent(35)) signal.safe = value_of(sent_.back());

    // As a register, which is known to name a value; or as an input, which is clamped.
    const ir::Id before = input();
    if (dice_.percent(60) || type.map) {
      before_.push_back({before, type.low, type.high});
      made_.choice.known.push_back(is_valid(before));
    } else {
      before_.push_back(
          numbers_.clamped(numbers_.spelled(before, type.is_signed()), type.low, type.high));
    }
    if (type.map && dice_.percent(70)) output.previous = before;
    made_.choice.outputs.push_back(output);
  }

  ir::Id perhaps_denied(ir::Id bit, int chance = 50) {
    return dice_.percent(chance) ? builder_.invert(bit) : bit;
  }
  ir::Id compared(const ir::Number& a, const ir::Number& b) {
    if (dice_.percent(30)) {
      return perhaps_denied(numbers_.equal(a, b), flavour_ == Flavour::bounds ? 10 : 50);
    }
    return perhaps_denied(numbers_.less(a, b));
  }
  ir::Id with_constant(const ir::Number& a) { return compared(a, numbers_.constant(value_of(a))); }
  ir::Id condition() {
    return dice_.percent(60) ? perhaps_denied(dice_.one_of(flags_))
                             : with_constant(dice_.one_of(before_));
  }
  ir::Id about_design() {
    if (dice_.percent(50)) return builder_.truth(false);
    const OutputChoice::Output output = dice_.one_of(made_.choice.outputs);
    return with_constant(numbers_.spelled(output.design, output.signal->type.is_signed()));
  }

  ir::Id test() {
    const int i = dice_.below(sent_.size());
    const ir::Number x = sent_[i];
    const ir::Number other = dice_.one_of(sent_);
    switch (dice_.below(flavour_ == Flavour::pair ? 2 : flavour_ == Flavour::bounds ? 8 : 11)) {
      case 0:
        return with_constant(x);
      case 1:
        return compared(x, before_[i]);
      case 2:
        return with_constant(numbers_.difference(x, before_[i]));
      case 3:
        return with_constant(numbers_.magnitude(numbers_.difference(before_[i], x)));
      case 4:
        return with_constant(numbers_.sum(numbers_.scaled(x, dice_.between(-3, 3)), before_[i]));
      case 5:
        return compared(x, other);
      case 6:
      case 7: {
        ir::Number total = dice_.percent(50) ? before_[i] : numbers_.constant(0);
        for (const ir::Number& one : sent_) {
          const ir::Number term = dice_.percent(20) ? numbers_.scaled(one, 2) : one;
          total = dice_.percent(85) ? numbers_.sum(total, term) : numbers_.difference(total, term);
        }
        return with_constant(total);
      }
      case 8:
        return with_constant(numbers_.remainder(x, 3));
      case 9:
        return builder_.bit(x.bits, dice_.below(builder_.width(x.bits)));
      default:
        return with_constant(numbers_.choice(condition(), x, other));
    }
  }

  ir::Id formula(int depth) {
    if (depth == 0 || dice_.percent(30)) return dice_.percent(80) ? test() : condition();
    const ir::Id a = formula(depth - 1);
    const ir::Id b = formula(depth - 1);
    if (dice_.percent(15)) return builder_.select(formula(0), a, b);
    if (dice_.percent(15)) return builder_.differ(a, b);
    return perhaps_denied(dice_.percent(50) ? builder_.both(a, b) : builder_.either(a, b), 30);
  }

  ir::Id demand() {
    ir::Id body = flavour_ == Flavour::bounds ? test() : formula(2);
    if (flavour_ == Flavour::bounds && dice_.percent(25)) body = builder_.either(body, test());
    return dice_.percent(70) ? builder_.implies(condition(), body) : body;
  }

  RandomChoice& made_;
  ir::Builder& builder_;
  ir::Numbers numbers_;
  Dice dice_;
  Flavour flavour_;
  std::vector<ir::Id> flags_;
  std::vector<ir::Number> sent_;
  std::vector<ir::Number> before_;
};

}  // namespace

RandomChoice random_choice(std::uint64_t seed, Flavour flavour) {
  RandomChoice made;
  ChoiceMaker(made, seed, flavour).run();
  return made;
}

}  // namespace shieldsynth::test
