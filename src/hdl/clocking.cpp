#include "clocking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "rails.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

class RegisterMaker {
 public:
  RegisterMaker(Design& design, const std::string& clock)
      : design_(design), logic_(design.logic), clock_(clock), tick_(design.input_named(clock)) {}

  void add(const ClockedBlock& block) {
    Word resets;
    for (const Bit edge : block.edges) resets.push_back(logic_.origin(edge));
    const bool is_clocked = tick_ && std::erase(resets, *tick_) > 0;
    std::erase(resets, kZero);
    std::optional<Bit> flaw;
    if (!is_clocked) {
      flaw = logic_.flaw(wrong_clock(clock_, block.place));
    } else if (resets.size() > 1) {
      flaw =
          logic_.flaw({"this block has two asynchronous controls, and a simulator misses the "
                       "release of one while the other is active",
                       block.place});
    }
    for (const auto& [net, next] : block.updates) {
      if (logic_.node(net).high != kUnknown) continue;  // It has two drivers.
      const Bit held = flaw ? *flaw : logic_.leaf();
      logic_.set_source(net, held);
      if (flaw) continue;
      if (!resets.empty()) by_reset_[resets[0]].emplace_back(design_.registers.size(), block.place);
      design_.registers.push_back({net, held, next});
    }
  }

  void preset(const std::vector<Preset>& presets) {
    RailBuilder builder(design_);
    HashMap<Bit, Bit> values;
    for (const Preset& preset : presets) {
      const auto constant = [&](Bit bit) {
        const Rails rails = builder.rails_of(bit);
        if (rails.is_constant()) return Bit{rails.value};
        if (rails.unknown == 1) return kUnknown;
        throw Flaw{"this power-on value is no constant", preset.place};
      };
      std::uint64_t word = 0;
      for (std::size_t n = 0; n < std::min<std::size_t>(preset.address.size(), 32); ++n) {
        word |= std::uint64_t{constant(preset.address[n]) == kZero ? 0U : 1U} << n;
      }
      const std::size_t width = preset.enable.size();
      for (std::size_t n = 0; n < preset.values.size(); ++n) {
        const std::uint64_t at = (word - preset.offset) * width + n;
        if (at >= preset.count || (width > 0 && constant(preset.enable[n % width]) != kOne))
          continue;
        const Bit net = preset.first + static_cast<Bit>(2 * at);
        const Bit value = constant(preset.values[n]);
        const auto [given, is_new] = values.try_emplace(net, value);
        // The words of a memory are given in order, but two initial blocks run in any.
        if (!is_new && given->second != value) given.value() = width > 0 ? value : kUnknown;
      }
    }
    for (Register& made : design_.registers) {
      const auto given = values.find(made.net);
      if (given != values.end() && given->second <= kOne) made.initial = given->second == kOne;
    }
    for (const auto& [net, value] : values) {
      if (design_.drivers[node_of(net)] == Driver::none) logic_.set_source(net, value);
    }
  }

  /// A reset acts at once, so it also stands between a register and what reads that.
  void apply_resets() {
    Assignments sources;
    for (const auto& [reset, members] : by_reset_) {
      std::vector<std::pair<Rails, Rails>> in_reset;
      RailBuilder builder(design_);
      if (node_of(reset) > node_of(kUnknown)) builder.fix(reset, {1, 0});
      for (const auto& member : members) {
        const Register& made = design_.registers[member.first];
        const Rails held = builder.rails_of(made.held);
        in_reset.emplace_back(held, builder.rails_of(made.next));
      }
      for (std::size_t n = 0; n < members.size(); ++n) {
        const Register& made = design_.registers[members[n].first];
        const auto [held, next] = in_reset[n];
        if (next == held || !design_.wire_of(made.net).is_authors()) continue;
        const Bit value = next.unknown == 1 ? kUnknown : Bit{next.value};
        sources.emplace_back(made.net, next.is_constant() || next.unknown == 1
                                           ? logic_.choice(reset, value, made.held)
                                           : loaded(made.net, members[n].second));
      }
    }
    for (const auto& [net, source] : sources) logic_.set_source(net, source);
  }

 private:
  Bit loaded(Bit net, Place place) {
    return logic_.flaw({fmt::format("the asynchronous reset of this block gives {} no constant, "
                                    "which simulators and synthesis tools read differently",
                                    in_quotes(design_.wire_of(net).plain_name())),
                        place});
  }

  Design& design_;
  Logic& logic_;
  const std::string& clock_;
  std::optional<Bit> tick_;
  std::map<Bit, std::vector<std::pair<std::size_t, Place>>> by_reset_;
};

}  // namespace

Flaw wrong_clock(const std::string& clock, Place place) {
  return {fmt::format("the module has a register that the rising edge of the port {} does not "
                      "clock; if the clock has another name, give it with --clock",
                      in_quotes(clock)),
          place};
}

void add_registers(Design& design, const std::vector<ClockedBlock>& blocks,
                   const std::vector<Preset>& presets, const std::string& clock) {
  RegisterMaker maker(design, clock);
  for (const ClockedBlock& block : blocks) maker.add(block);
  maker.preset(presets);
  maker.apply_resets();
}

}  // namespace shieldsynth::hdl
