// `choose_outputs` against a twin that tries every output.
#include "shieldsynth/correct/choose.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "random_choice.hpp"
#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

class PlainChooser {
 public:
  PlainChooser(const ir::Module& module, const OutputChoice& choice)
      : module_(module), choice_(choice), interpreter_(module) {}

  /// Empty where the answer does not matter.
  std::vector<Values> best(const Values& inputs) {
    inputs_ = inputs;
    interpreter_.evaluate(inputs);
    if (!all_hold(choice_.known)) return {};
    Values design;
    for (const auto& output : choice_.outputs) design.push_back(input(output.design));
    left_.clear();
    list({});
    if (std::ranges::count(left_, design) != 0) return {design};

    for (std::size_t i = 0; i < choice_.preferences.size(); ++i) {
      keep_least([&](const Values& sent) { return met_.at(sent)[i] ? 0 : 1; });
    }
    const std::size_t count = design.size();
    for (std::size_t i = 0; i < count; ++i) {
      keep_least(
          [&](const Values& sent) { return !is_safe_correction(signal(i), sent[i], design[i]); });
    }
    const auto apart = [&](const Values& sent, std::size_t i) {
      return distance(signal(i).type, sent[i], design[i]);
    };
    for (const std::size_t i : choice_.priority) {
      keep_least([&](const Values& sent) { return apart(sent, i); });
    }
    keep_least([&](const Values& sent) {
      Integer sum = 0;
      for (std::size_t i = 0; i < count; ++i) sum += apart(sent, i);
      return sum;
    });
    for (std::size_t i = 0; i < count; ++i) {
      keep_least([&](const Values& sent) { return places_from_safe(signal(i), sent[i]); });
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto previous = choice_.outputs[i].previous;
      keep_least([&](const Values& sent) {
        return previous && apart(sent, i) > signal(i).type.high && sent[i] != input(*previous);
      });
    }
    return left_;
  }

 private:
  [[nodiscard]] const Signal& signal(std::size_t i) const { return *choice_.outputs[i].signal; }
  Bits& input(ir::Id word) { return inputs_[module_[word].index]; }
  [[nodiscard]] bool all_hold(const std::vector<ir::Id>& bits) const {
    return std::ranges::all_of(bits, [&](ir::Id bit) { return interpreter_.holds(bit); });
  }

  void list(const Values& sent) {
    if (const std::size_t i = sent.size(); i < choice_.outputs.size()) {
      for (Integer value = signal(i).type.low; value <= signal(i).type.high; ++value) {
        Values more = sent;
        more.push_back(input(choice_.outputs[i].sent) = signal(i).type.bits_of(value));
        list(more);
      }
      return;
    }
    interpreter_.evaluate(inputs_);
    if (!all_hold(choice_.demands)) return;
    left_.push_back(sent);
    met_[sent].clear();
    for (const ir::Id bit : choice_.preferences) met_[sent].push_back(interpreter_.holds(bit));
  }

  template <class Cost>
  void keep_least(const Cost& cost) {
    if (left_.empty()) return;
    const auto least = cost(*std::ranges::min_element(left_, {}, cost));
    std::erase_if(left_, [&](const Values& sent) { return cost(sent) != least; });
  }

  const ir::Module& module_;
  const OutputChoice& choice_;
  ir::Interpreter interpreter_;
  Values inputs_;
  std::vector<Values> left_;
  std::map<Values, std::vector<bool>> met_;
};

/// Returns how many of the steps that it tried had the design corrected.
int compare_with_twin(std::uint64_t seed, Flavour flavour, bool forces_methods) {
  const RandomChoice made = random_choice(seed, flavour);
  const ir::Module& module = made.builder.module();
  PlainChooser plain(module, made.choice);
  Dice dice(seed);
  std::map<Values, std::vector<Values>> steps;
  for (int tries = 0; tries < 60 && steps.size() < 12; ++tries) {
    Values inputs;
    for (const ir::Input& one : module.inputs) {
      inputs.emplace_back(dice.below(std::size_t{1} << module.width(one.value)));
    }
    for (const auto& output : made.choice.outputs) {
      const SignalType& type = output.signal->type;
      // The design's word, and the one made after `sent`, which holds the value before.
      for (const std::size_t i : {module[output.design].index, module[output.sent].index + 1}) {
        if (dice.percent(25)) continue;
        inputs[i] =
            type.bits_of(dice.between(static_cast<int>(type.low), static_cast<int>(type.high)));
      }
    }
    if (auto best = plain.best(inputs); !best.empty()) steps[inputs] = std::move(best);
  }

  int corrected = 0;
  std::vector<CorrectionMethods> each{{}};
  if (forces_methods)
    each.insert(each.end(), {{false, false, false}, {false, true, false}, {true, false, true}});
  for (std::size_t method = 0; method < each.size(); ++method) {
    CAPTURE(seed, method);
    ir::Builder builder(module);
    const std::vector<ir::Id> words = choose_outputs(builder, made.choice, Context(), each[method]);
    const auto cone = cone_of(builder.module(), words, ir::Reach::this_step);
    for (const auto& output : made.choice.outputs) {
      REQUIRE(!std::ranges::binary_search(cone, output.sent));
    }
    ir::Interpreter interpreter(builder.module());
    for (const auto& step : steps) {
      interpreter.evaluate(step.first);
      Values sent;
      for (const ir::Id word : words) sent.push_back(interpreter.value(word));
      REQUIRE(std::ranges::count(step.second, sent) == 1);
      corrected += method == 0 && sent[0] != interpreter.value(made.choice.outputs[0].design);
    }
  }
  return corrected;
}

void compare_many(Flavour flavour, int seeds, int forced = 12) {
  int corrected = 0;
  // Paths make large circuits where the others would have done, so only some seeds force them.
  for (int seed = 0; seed < seeds; ++seed)
    corrected += compare_with_twin(seed, flavour, seed < forced);
  CHECK(corrected > seeds);
}

}  // namespace

TEST_CASE("each method finds a best correction of narrow outputs") {
  compare_many(Flavour::narrow, 80);
}

TEST_CASE("each method finds a best correction of outputs of all types") {
  compare_many(Flavour::mixed, 80);
}

TEST_CASE("each method finds a best correction of two words that are tied by 'or'") {
  compare_many(Flavour::pair, 40, 0);
}

TEST_CASE("each method finds a best correction of integers under bounds") {
  compare_many(Flavour::bounds, 150);
}

}  // namespace shieldsynth::test
