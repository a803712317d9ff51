// Makes a module: each word at most once, with constants folded and the plainest identities used.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "shieldsynth/ir/module.hpp"

namespace shieldsynth::ir {

/// Operands must have the widths that `Op` states. Any call may move the module's lists.
class Builder {
 public:
  Builder() = default;
  /// Goes on from a module, whose ids stay as they are.
  explicit Builder(Module module);

  [[nodiscard]] const Module& module() const { return module_; }
  [[nodiscard]] unsigned width(Id id) const { return module_.width(id); }
  /// Whether the word is the constant `value`.
  [[nodiscard]] bool is(Id id, const Bits& value) const;
  Module finish() && { return std::move(module_); }

  Id input(std::string name, unsigned width);
  /// Returns the present value, which stays as it is unless `set_next` is called.
  Id add_register(Register held, unsigned width);
  void set_next(Id present, Id next);
  /// Gives a computed word a name, unless it has one. Returns the word.
  Id named(Id id, std::string name);

  /// The low `width` bits of `value`. `signal` is as in `Constant`.
  Id constant(const Bits& value, unsigned width, std::string signal = {});
  Id truth(bool value) { return constant(value ? 1 : 0, 1); }

  Id slice(Id a, unsigned low, unsigned width);
  Id bit(Id a, unsigned index) { return slice(a, index, 1); }
  /// The lowest first.
  Id concat(std::span<const Id> pieces);
  /// Cut or extended to `width`.
  Id resize(Id a, unsigned width, bool is_signed = false);

  // Bit by bit.
  Id invert(Id a);
  Id both(Id a, Id b);
  Id either(Id a, Id b);
  Id differ(Id a, Id b);
  // Of words of one bit.
  Id implies(Id a, Id b) { return either(invert(a), b); }
  Id all(std::span<const Id> bits);
  Id any(std::span<const Id> bits);

  Id add(Id a, Id b);
  Id subtract(Id a, Id b);
  /// At any width: past 64 bits, these two are spelled out in sums.
  Id multiply(Id a, const Bits& factor);
  Id divide(Id a, const Bits& divisor);

  Id equal(Id a, Id b);
  Id is_value(Id a, const Bits& value) { return equal(a, constant(value, width(a))); }
  Id less(Id a, Id b, bool is_signed = false);
  Id select(Id condition, Id then, Id otherwise);
  Id table(const std::shared_ptr<const Table>& table, std::vector<Id> reads, unsigned width);
  /// Just wide enough for the network's `count`.
  Id search(const std::shared_ptr<const Network>& network, Id wanted, Id from, Id to);

  /// The word `id` of `from`, which is no input or register, on other operands. `from` may be this
  /// builder's own module.
  Id like(const Module& from, Id id, std::vector<Id> operands);

 private:
  struct WordHash {
    std::size_t operator()(const Word& word) const;
  };

  Id append(Word word);
  Id make(Word word);
  [[nodiscard]] bool is_ones(Id id) const;
  [[nodiscard]] bool are_opposite(Id a, Id b) const;
  Id commuting(Op op, Id a, Id b, unsigned width);

  Module module_;
  tsl::robin_map<Word, Id, WordHash, std::equal_to<>, std::allocator<std::pair<Word, Id>>, true>
      known_;
  std::map<Constant, std::uint32_t> constants_;
  std::map<const Table*, std::uint32_t> tables_;
};

}  // namespace shieldsynth::ir
