#include "shieldsynth/ir/builder.hpp"

#include <algorithm>
#include <array>

#include "operators.hpp"
#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth::ir {
namespace {

/// Joins halves, so that a long list makes no deep expression.
template <class Join>
Id joined(std::span<const Id> bits, const Join& join) {
  if (bits.size() == 1) return bits[0];
  const Id first = joined(bits.first((bits.size() + 1) / 2), join);
  return join(first, joined(bits.subspan((bits.size() + 1) / 2), join));
}

template <class Key, class Value>
std::uint32_t index_in(std::map<Key, std::uint32_t>& indices, const Key& key,
                       std::vector<Value>& list, const Value& value) {
  const auto [entry, added] = indices.try_emplace(key, static_cast<std::uint32_t>(list.size()));
  if (added) list.push_back(value);
  return entry->second;
}

/// Whether `whole` is an `op` of `part` and something else.
bool joins(const Word& whole, Op op, Id part) {
  return whole.op == op && std::ranges::find(whole.operands, part) != whole.operands.end();
}

Id long_division(Builder& builder, Id a, const Bits& divisor) {
  const unsigned bits = divisor.width();
  const Id by = builder.constant(divisor, bits + 1);
  Id rest = builder.constant(0, bits);
  std::vector<Id> digits(builder.width(a));
  for (unsigned place = builder.width(a); place-- > 0;) {
    const Id part = builder.concat(std::array{builder.bit(a, place), rest});
    digits[place] = builder.invert(builder.less(part, by));
    rest = builder.resize(builder.select(digits[place], builder.subtract(part, by), part), bits);
  }
  return builder.concat(digits);
}

}  // namespace

std::size_t Builder::WordHash::operator()(const Word& word) const {
  std::uint64_t hash = mix(pair_key(word.width, word.index)) + static_cast<unsigned>(word.op);
  for (const Id operand : word.operands) hash = mix(hash + operand);
  return hash;
}

Builder::Builder(Module module) : module_(std::move(module)) {
  for (std::uint32_t i = 0; i < module_.words.size(); ++i) known_.emplace(module_.words[i], Id{i});
  for (const Constant& one : module_.constants) constants_.emplace(one, constants_.size());
  for (const auto& one : module_.tables) tables_.emplace(one.get(), tables_.size());
}

bool Builder::is(Id id, const Bits& value) const {
  const Bits* known = module_.constant(id);
  return known != nullptr && *known == value;
}

bool Builder::is_ones(Id id) const {
  return module_.constant(id) != nullptr && is(id, Bits::ones(width(id)));
}

bool Builder::are_opposite(Id a, Id b) const {
  const Word& later = module_[std::max(a, b)];
  return later.op == Op::invert && later.operands[0] == std::min(a, b);
}

Id Builder::append(Word word) {
  const auto [entry, added] =
      known_.try_emplace(word, Id{static_cast<std::uint32_t>(module_.words.size())});
  if (added) module_.words.push_back(std::move(word));
  return entry->second;
}

Id Builder::make(Word word) {
  const auto is_constant = [&](Id id) { return module_.constant(id) != nullptr; };
  if (!std::ranges::all_of(word.operands, is_constant)) return append(std::move(word));
  return constant(compute(module_, word, [&](Id id) { return *module_.constant(id); }), word.width);
}

Id Builder::input(std::string name, unsigned width) {
  const Id id = append({Op::input, width, static_cast<std::uint32_t>(module_.inputs.size())});
  module_.inputs.push_back({std::move(name), id});
  return id;
}

Id Builder::add_register(Register held, unsigned width) {
  held.present = held.next =
      append({Op::state, width, static_cast<std::uint32_t>(module_.registers.size())});
  return module_.registers.emplace_back(std::move(held)).present;
}

void Builder::set_next(Id present, Id next) {
  ensure(module_[present].op == Op::state && width(present) == width(next),
         "a register is as wide as its next value");
  module_.registers[module_[present].index].next = next;
}

Id Builder::named(Id id, std::string name) {
  if (!module_[id].operands.empty()) module_.names.emplace(id, std::move(name));
  return id;
}

Id Builder::constant(const Bits& value, unsigned width, std::string signal) {
  const Constant one{value.width() > width ? value.slice(0, width) : value, std::move(signal)};
  return append({Op::constant, width, index_in(constants_, one, module_.constants, one)});
}

Id Builder::slice(Id a, unsigned low, unsigned width) {
  ensure(width > 0 && low + width <= this->width(a), "a slice lies in its word");
  if (width == this->width(a)) return a;
  const Word& word = module_[a];
  if (word.op == Op::slice) return slice(word.operands[0], word.index + low, width);
  if (word.op == Op::concat || word.op == Op::zero_extend || word.op == Op::sign_extend) {
    unsigned start = 0;
    for (const Id piece : word.operands) {
      const unsigned end = start + this->width(piece);
      if (low >= start && low + width <= end) return slice(piece, low - start, width);
      start = end;
    }
    if (word.op == Op::zero_extend && low >= start) return constant(0, width);
    if (word.op != Op::concat && low == 0) {
      return resize(word.operands[0], width, word.op == Op::sign_extend);
    }
  }
  return make({Op::slice, width, low, {a}});
}

Id Builder::concat(std::span<const Id> pieces) {
  Word word{Op::concat, 0};
  for (Id piece : pieces) {
    word.width += width(piece);
    if (!word.operands.empty()) {
      const Word& last = module_[word.operands.back()];
      const Word& next = module_[piece];
      if (last.op == Op::slice && next.op == Op::slice && last.operands == next.operands &&
          last.index + last.width == next.index) {
        piece = slice(last.operands[0], last.index, last.width + next.width);
        word.operands.pop_back();
      }
    }
    word.operands.push_back(piece);
  }
  return word.operands.size() == 1 ? word.operands[0] : make(std::move(word));
}

Id Builder::resize(Id a, unsigned width, bool is_signed) {
  if (width <= this->width(a)) return slice(a, 0, width);
  if (module_[a].op == Op::zero_extend) return resize(module_[a].operands[0], width);
  return make({is_signed ? Op::sign_extend : Op::zero_extend, width, 0, {a}});
}

Id Builder::commuting(Op op, Id a, Id b, unsigned width) {
  ensure(this->width(a) == this->width(b), "two operands have one width");
  // A constant goes last, as people write it.
  const auto place = [&](Id id) { return std::pair(module_.constant(id) != nullptr, id); };
  if (place(a) > place(b)) std::swap(a, b);
  return make({op, width, 0, {a, b}});
}

Id Builder::invert(Id a) {
  if (module_[a].op == Op::invert) return module_[a].operands[0];
  return make({Op::invert, width(a), 0, {a}});
}

Id Builder::both(Id a, Id b) {
  if (a == b || is(a, 0) || is_ones(b) || joins(module_[a], Op::bit_and, b)) return a;
  if (is(b, 0) || is_ones(a) || joins(module_[b], Op::bit_and, a)) return b;
  if (are_opposite(a, b)) return constant(0, width(a));
  return commuting(Op::bit_and, a, b, width(a));
}

Id Builder::either(Id a, Id b) {
  if (a == b || is(b, 0) || is_ones(a) || joins(module_[a], Op::bit_or, b)) return a;
  if (is(a, 0) || is_ones(b) || joins(module_[b], Op::bit_or, a)) return b;
  if (are_opposite(a, b)) return constant(Bits::ones(width(a)), width(a));
  return commuting(Op::bit_or, a, b, width(a));
}

Id Builder::differ(Id a, Id b) {
  if (a == b) return constant(0, width(a));
  if (are_opposite(a, b)) return constant(Bits::ones(width(a)), width(a));
  if (module_.constant(a) != nullptr) std::swap(a, b);
  if (is(b, 0)) return a;
  if (is_ones(b)) return invert(a);
  return commuting(Op::bit_xor, a, b, width(a));
}

Id Builder::all(std::span<const Id> bits) {
  return bits.empty() ? truth(true) : joined(bits, [&](Id a, Id b) { return both(a, b); });
}

Id Builder::any(std::span<const Id> bits) {
  return bits.empty() ? truth(false) : joined(bits, [&](Id a, Id b) { return either(a, b); });
}

Id Builder::add(Id a, Id b) {
  if (is(a, 0)) return b;
  if (is(b, 0)) return a;
  return width(a) == 1 ? differ(a, b) : commuting(Op::add, a, b, width(a));
}

Id Builder::subtract(Id a, Id b) {
  ensure(width(a) == width(b), "two operands have one width");
  if (a == b || is(b, 0) || width(a) == 1) return differ(a, b);
  return make({Op::subtract, width(a), 0, {a, b}});
}

Id Builder::multiply(Id a, const Bits& factor) {
  const unsigned bits = width(a);
  if (factor == 1) return a;
  if (bits <= 64 && !factor.is_zero()) {
    return make({Op::multiply, bits, 0, {a, constant(factor, bits)}});
  }
  Id total = factor.bit(0) ? a : constant(0, bits);
  for (unsigned place = 1; place < bits; ++place) {
    if (!factor.bit(place)) continue;
    total = add(total, concat(std::array{constant(0, place), slice(a, 0, bits - place)}));
  }
  return total;
}

Id Builder::divide(Id a, const Bits& divisor) {
  ensure(!divisor.is_zero(), "a divisor is not 0");
  const unsigned bits = width(a);
  const unsigned short_bits = divisor.width();
  if (short_bits > bits) return constant(0, bits);
  if (divisor == Bits(1) << (short_bits - 1)) {
    return resize(slice(a, short_bits - 1, bits - short_bits + 1), bits);
  }
  if (bits <= 64) return make({Op::divide, bits, 0, {a, constant(divisor, bits)}});
  return long_division(*this, a, divisor);
}

Id Builder::equal(Id a, Id b) {
  if (a == b) return truth(true);
  if (module_.constant(a) != nullptr) std::swap(a, b);
  if (width(a) == 1) return invert(differ(a, b));
  return commuting(Op::equal, a, b, 1);
}

Id Builder::less(Id a, Id b, bool is_signed) {
  ensure(width(a) == width(b), "two operands have one width");
  if (a == b || (!is_signed && (is(b, 0) || is_ones(a)))) return truth(false);
  if (width(a) == 1) return is_signed ? both(a, invert(b)) : both(invert(a), b);
  if (!is_signed && is(a, 0)) return invert(equal(b, a));
  if (!is_signed && is(b, 1)) return is_value(a, 0);
  return make({is_signed ? Op::less_signed : Op::less, 1, 0, {a, b}});
}

Id Builder::select(Id condition, Id then, Id otherwise) {
  ensure(width(condition) == 1 && width(then) == width(otherwise), "a choice has one width");
  if (then == otherwise || is(condition, 1)) return then;
  if (is(condition, 0)) return otherwise;
  if (module_[condition].op == Op::invert) return select(invert(condition), otherwise, then);
  if (width(then) == 1) {
    if (is(then, 1) || then == condition) return either(condition, otherwise);
    if (is(then, 0)) return both(invert(condition), otherwise);
    if (is(otherwise, 1)) return implies(condition, then);
    if (is(otherwise, 0) || otherwise == condition) return both(condition, then);
  }
  return append({Op::select, width(then), 0, {condition, then, otherwise}});
}

Id Builder::table(const std::shared_ptr<const Table>& table, std::vector<Id> reads,
                  unsigned width) {
  ensure(width <= kMaxTableBits, "a table's result fits its leaves");
  if (is_leaf(table->root)) reads.clear();
  const auto* key = table.get();
  return make({Op::table, width, index_in(tables_, key, module_.tables, table), std::move(reads)});
}

Id Builder::search(const std::shared_ptr<const Network>& network, Id wanted, Id from, Id to) {
  const unsigned bits = Bits(network->count()).width();
  if (is(wanted, 0)) return constant(0, bits);
  auto& known = module_.networks;
  const auto is_same = [&](const auto& one) { return one == network || *one == *network; };
  const auto index =
      static_cast<std::uint32_t>(std::ranges::find_if(known, is_same) - known.begin());
  if (index == known.size()) known.push_back(network);
  return make({Op::search, bits, index, {wanted, from, to}});
}

Id Builder::like(const Module& from, Id id, std::vector<Id> operands) {
  const Op op = from[id].op;
  const unsigned bits = from[id].width;
  const std::uint32_t index = from[id].index;
  const std::vector<Id>& x = operands;
  switch (op) {
    case Op::constant:
      return constant(from.constants[index].value, bits, from.constants[index].signal);
    case Op::slice:
      return slice(x[0], index, bits);
    case Op::concat:
      return concat(x);
    case Op::zero_extend:
    case Op::sign_extend:
      return resize(x[0], bits, op == Op::sign_extend);
    case Op::invert:
      return invert(x[0]);
    case Op::bit_and:
      return both(x[0], x[1]);
    case Op::bit_or:
      return either(x[0], x[1]);
    case Op::bit_xor:
      return differ(x[0], x[1]);
    case Op::add:
      return add(x[0], x[1]);
    case Op::subtract:
      return subtract(x[0], x[1]);
    case Op::multiply:
      return multiply(x[0], Bits(*module_.constant(x[1])));
    case Op::divide:
      return divide(x[0], Bits(*module_.constant(x[1])));
    case Op::equal:
      return equal(x[0], x[1]);
    case Op::less:
    case Op::less_signed:
      return less(x[0], x[1], op == Op::less_signed);
    case Op::select:
      return select(x[0], x[1], x[2]);
    case Op::table:
      return table(from.tables[index], std::move(operands), bits);
    case Op::search:
      return search(from.networks[index], x[0], x[1], x[2]);
    default:
      throw Error(Status::internal, "a bug in shieldsynth: an input or register has no operands");
  }
}

}  // namespace shieldsynth::ir
