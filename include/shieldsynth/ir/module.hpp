// The one word-level form of a rule's observer and of a finished shield.
//
// A module is a list of nodes, each a word of some width that is computed from earlier nodes, the
// inputs and the registers. A step gives the inputs their values, computes the nodes in order, and
// then gives all registers their next values at once. `always a -> within[5] b` is one register:
//
//     left : 3 bits, at first 0
//     next = b ? 0 : left != 0 ? left - 1 : a ? 5 : 0          breach = !b && left == 1
//
// `Builder` makes modules, `Interpreter` runs them, and `Lowering` turns them into gates.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/base/bits.hpp"
#include "shieldsynth/diagrams/diagrams.hpp"

namespace shieldsynth::ir {

/// A node of a module.
enum Id : std::uint32_t {};

/// Words are unsigned, and arithmetic wraps. Operands are as wide as the result unless noted.
/// Baselines hash these numbers, so a new one goes last.
enum class Op : std::uint8_t {
  constant,     ///< `constants[index]`
  input,        ///< `inputs[index]`
  state,        ///< The present value of `registers[index]`.
  slice,        ///< The bits of a wider operand from the bit `index` up.
  concat,       ///< Any number of operands, the lowest first.
  zero_extend,  ///< Of a narrower operand.
  sign_extend,  ///< Of a narrower operand.
  invert,
  bit_and,
  bit_or,
  bit_xor,
  add,
  subtract,
  multiply,     ///< By a constant; at most 64 bits.
  divide,       ///< By a constant other than 0, rounding down; at most 64 bits.
  equal,        ///< One bit, from two operands of one width.
  less,         ///< Likewise.
  less_signed,  ///< Likewise, in two's complement.
  select,       ///< A bit, the result where it is 1, and the result where it is 0.
  table,        ///< `tables[index]`, on operands of one bit each; at most `kMaxTableBits`.
  /// A bit and two waypoints: the fewest legs of `networks[index]` from the first to the second,
  /// or its `count` if there is no way. Where the bit is 0 it is 0, at no cost. It has no gates.
  search,
};

struct Word {
  Op op = Op::constant;
  std::uint32_t width = 1;  ///< At least 1.
  std::uint32_t index = 0;
  std::vector<Id> operands;
  bool operator==(const Word&) const = default;
};

struct Constant {
  Bits value;
  /// If this is the code of a named value: a signal that has it, so that emitters can name it.
  std::string signal;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Constant&) const = default;
};

struct Input {
  std::string name;
  Id value{};
};

/// Names and comments may hold any text of a user's, and names need not be distinct.
struct Register {
  std::string name;
  /// For a comment above it, such as its rule. Neighbours with one `about` share the comment.
  std::string about;
  std::string holds;  ///< A few words on what its value means, or nothing.
  Bits initial;
  Id present{};
  Id next{};
  bool is_shared_timer = false;  ///< It counts for several counters that never run at once.
};

inline constexpr unsigned kMaxTableBits = 30;

/// An ordered decision diagram, whose leaves are the results.
struct Table {
  struct Branch {
    std::uint32_t read;  ///< The index of an operand, less than that of either child.
    Node low;            ///< A leaf, or an index into `branches` less than this branch's own.
    Node high;
  };

  std::string about;  ///< What it reads and gives, for a comment.
  std::vector<Branch> branches;
  /// `kDontCare` is reached only where the result cannot affect an output, now or later.
  Node root = kDontCare;
};

/// The legs of a map, for a search.
struct Network {
  /// The legs from waypoint w are those from `starts[w]` up to `starts[w + 1]`.
  std::vector<std::uint32_t> starts{0};
  std::vector<std::uint16_t> ends;

  [[nodiscard]] std::uint32_t count() const {
    return static_cast<std::uint32_t>(starts.size() - 1);
  }
  bool operator==(const Network&) const = default;
};

struct Module {
  std::vector<Word> words;  ///< By `Id`.
  std::vector<Constant> constants;
  std::vector<Input> inputs;
  std::vector<Register> registers;
  std::vector<std::shared_ptr<const Table>> tables;
  std::vector<std::shared_ptr<const Network>> networks;
  std::map<Id, std::string> names;  ///< Of the words that a reader would look for.

  const Word& operator[](Id id) const { return words[id]; }
  [[nodiscard]] unsigned width(Id id) const { return words[id].width; }
  /// Null unless the word is a constant.
  [[nodiscard]] const Bits* constant(Id id) const {
    return words[id].op == Op::constant ? &constants[words[id].index].value : nullptr;
  }
  [[nodiscard]] std::size_t register_bits() const;
};

enum class Reach : std::uint8_t { this_step, through_registers };

/// The words that `results` depend on, those included, in order. Linear in their number.
std::vector<Id> cone_of(const Module& module, std::span<const Id> results, Reach reach);

}  // namespace shieldsynth::ir
