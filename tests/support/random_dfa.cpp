#include <fmt/format.h>

#include <algorithm>

#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

struct DfaShape {
  int inputs = 0;
  int outputs = 0;
  int states = 0;
  int density = 0;         ///< The chance, in percent, of each edge beyond a state's first.
  std::vector<int> reads;  ///< The signals that edges test, from 1.
};

std::string dfa_text(Dice& dice, const DfaShape& shape) {
  std::vector<int> inputs;
  std::vector<int> outputs;
  for (const int signal : shape.reads)
    (signal <= shape.inputs ? inputs : outputs).push_back(signal);
  const auto literals = [](const std::vector<int>& signals, int values) {
    std::string text;
    for (std::size_t n = 0; n < signals.size(); ++n) {
      text += fmt::format(" {}", (values >> n) % 2 != 0 ? signals[n] : -signals[n]);
    }
    return text;
  };

  // Where an output names its target, as a waypoint does, the monitor soon knows the state.
  const bool map_like = dice.percent(30);
  std::string edges;
  for (int state = 0; state < shape.states; ++state) {
    const std::vector<int> tested =
        dice.percent(inputs.size() > 2 ? 35 : 65) ? inputs : std::vector<int>{};
    for (int i = 0; i < 1 << tested.size(); ++i) {
      const int sure =
          dice.percent(inputs.size() > 2 ? 100 : 96) ? dice.below(1 << outputs.size()) : -1;
      for (int o = 0; o < 1 << outputs.size(); ++o) {
        if (o != sure && !dice.percent(shape.density)) continue;
        const int target = map_like           ? o % shape.states
                           : dice.percent(40) ? (state + 1) % shape.states
                                              : dice.below(shape.states);
        edges += fmt::format("{} {}{}{}\n", state + 1, target + 1, literals(tested, i),
                             literals(outputs, o));
      }
    }
  }
  edges += fmt::format("{0} {0}\n", shape.states + 1);

  std::string text =
      fmt::format("dfa {0} {1} {2} 1 1 {3}\n1\n{0}\n{4}", shape.states + 1, shape.inputs,
                  shape.outputs, std::ranges::count(edges, '\n'), edges);
  for (int i = 0; i < shape.inputs; ++i) text += fmt::format("{} i{}\n", i + 1, i);
  for (int o = 0; o < shape.outputs; ++o) text += fmt::format("{} o{}\n", shape.inputs + o + 1, o);
  return text;
}

}  // namespace

SpecTexts random_dfa_spec(std::uint64_t seed) {
  Dice dice(seed);
  DfaShape shape{dice.between(0, 2), dice.between(1, 3), dice.between(2, 7), dice.between(5, 40)};
  for (int signal = 1; signal <= shape.inputs + shape.outputs; ++signal) {
    shape.reads.push_back(signal);
  }
  SpecTexts texts{dfa_text(dice, shape)};
  if (dice.percent(25)) {
    shape.states = dice.between(1, 3);
    shape.density = 85;
    texts.push_back(dfa_text(dice, shape));
  }
  return texts;
}

SpecTexts random_wide_dfa_spec(std::uint64_t seed) {
  Dice dice(seed);
  const int inputs = dice.between(7, 8);
  const int outputs = inputs == 7 ? dice.between(2, 3) : 2;
  SpecTexts texts;
  for (int o = 0; o < outputs; ++o) {
    DfaShape shape{inputs, outputs, o == 0 ? dice.between(2, 4) : dice.between(1, 2),
                   dice.between(10, 60)};
    for (int i = o; i < inputs; i += outputs) {
      if (dice.percent(70)) shape.reads.push_back(i + 1);
    }
    shape.reads.push_back(inputs + o + 1);
    if (dice.percent(25)) shape.reads.push_back(inputs + (o + 1) % outputs + 1);
    texts.push_back(dfa_text(dice, shape));
  }
  return texts;
}

}  // namespace shieldsynth::test
