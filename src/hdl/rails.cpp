#include "rails.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {

std::uint32_t AndGates::add(Operands pair) {
  operands_.push_back(pair);
  return static_cast<std::uint32_t>(2 * (operands_.size() - 1));
}

std::uint32_t AndGates::both(std::uint32_t a, std::uint32_t b) {
  if (a > b) std::swap(a, b);
  if (a == 0 || (a ^ 1U) == b) return 0;
  if (a == 1 || a == b) return b;
  const auto [at, is_new] = made_.try_emplace(std::uint64_t{a} << 32U | b, 0);
  if (is_new) at.value() = add({a, b});
  return at->second;
}

std::uint32_t AndGates::choice(std::uint32_t select, std::uint32_t high, std::uint32_t low) {
  if (high == low) return high;
  if (high == 1) return either(select, low);
  if (low == 1) return either(select ^ 1U, high);
  const std::uint32_t first = both(select, high);
  return either(first, both(select ^ 1U, low));
}

RailBuilder::RailBuilder(const Design& design)
    : design_(design), rails_(design.logic.size()), stages_(design.logic.size()) {
  fix(kZero, {0, 0});
  fix(kUnknown, {0, 1});
}

void RailBuilder::fix(Bit bit, Rails rails) {
  rails_[node_of(bit)] = {rails.value ^ (bit & 1U), rails.unknown};
  stages_[node_of(bit)] = Stage::done;
}

Rails RailBuilder::known(Bit bit) const {
  const Rails& plain = rails_[node_of(bit)];
  return {plain.value ^ (bit & 1U), plain.unknown};
}

Bit RailBuilder::missing_operand(const Logic::Node& node) const {
  const auto missing = [&](Bit bit) { return stages_[node_of(bit)] == Stage::done ? kZero : bit; };
  if (missing(node.select) != kZero) return node.select;
  if (node.kind != Logic::Kind::choice) return missing(node.high);
  const Rails select = known(node.select);
  if (select.is_constant()) return missing(select.value == 1 ? node.high : node.low);
  return missing(node.high) != kZero ? node.high : missing(node.low);
}

Rails RailBuilder::combine(Bit bit) {
  const Logic::Node& node = design_.logic.node(bit);
  if (node.kind == Logic::Kind::flaw) throw Flaw(design_.logic.flaw_of(node));
  if (node.kind == Logic::Kind::net) return known(node.high);
  if (node.kind == Logic::Kind::leaf) {
    leaves_.push_back(bit);
    return {gates_.variable(), 0};
  }
  const Rails select = known(node.select);
  if (node.kind == Logic::Kind::doubt) return {0, select.unknown};
  if (select.is_constant()) return known(select.value == 1 ? node.high : node.low);
  const Rails high = known(node.high);
  const Rails low = known(node.low);
  std::uint32_t unknown = gates_.choice(select.value, high.unknown, low.unknown);
  if (select.unknown != 0) {
    const std::uint32_t apart = gates_.choice(high.value, low.value ^ 1U, low.value);
    const std::uint32_t unsure = gates_.either(apart, gates_.either(high.unknown, low.unknown));
    unknown = gates_.choice(select.unknown, unsure, unknown);
  }
  if (high.unknown == 1 || low.unknown == 1)
    return {(high.unknown == 1 ? low : high).value, unknown};
  return {gates_.choice(select.value, high.value, low.value), unknown};
}

Rails RailBuilder::rails_of(Bit bit) {
  if (stages_[node_of(bit)] != Stage::done) path_.push_back(bit & ~1U);
  while (!path_.empty()) {
    if (++steps_ % 65536 == 0) design_.logic.context().check(steps_);
    const Bit top = path_.back();
    stages_[node_of(top)] = Stage::begun;
    const Bit operand = missing_operand(design_.logic.node(top)) & ~1U;
    if (operand == kZero) {
      fix(top, combine(top));
      path_.pop_back();
    } else if (stages_[node_of(operand)] == Stage::begun) {
      refuse_loop(operand);
    } else {
      path_.push_back(operand);
    }
  }
  return known(bit);
}

void RailBuilder::refuse_loop(Bit start) const {
  std::vector<const Wire*> named;
  for (auto bit = std::ranges::find(path_, start); bit != path_.end(); ++bit) {
    if (design_.logic.node(*bit).kind != Logic::Kind::net) continue;
    if (const Wire& wire = design_.wire_of(*bit); wire.is_authors()) named.push_back(&wire);
  }
  if (named.empty()) throw Flaw{"the module has a combinational loop", {}};
  const std::string name = in_quotes(named[0]->plain_name());
  throw Flaw{named.size() == 1 && named[0]->procedural
                 ? fmt::format("{} is a latch, as its block can leave it as it was; only "
                               "flip-flops can hold a value",
                               name)
                 : "the module has a combinational loop through " + name,
             named[0]->place};
}

}  // namespace shieldsynth::hdl
