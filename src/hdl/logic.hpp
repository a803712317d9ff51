// Logic on the three values 0, 1 and x, which a Verilog module is first translated into.
//
// An x is what a simulator shows as x or z, and what a synthesis tool may make anything of. So no
// law of two-valued logic is applied here: `u & ~u` is x where `u` is.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth::hdl {

/// Twice the number of a node, plus 1 if it is inverted.
using Bit = std::uint32_t;
/// The lowest bit first.
using Word = std::vector<Bit>;

inline constexpr Bit kZero = 0;
inline constexpr Bit kOne = 1;
inline constexpr Bit kUnknown = 2;

constexpr Bit negated(Bit bit) { return bit ^ 1U; }
constexpr std::uint32_t node_of(Bit bit) { return bit / 2; }

/// Yosys's `FILE:LINE.COLUMN-LINE.COLUMN`, as a view into what it printed.
using Place = std::string_view;

/// Why a module cannot be read. Only the caller of the translation can turn a place into a line.
struct Flaw {
  std::string message;
  Place place;
};

class Logic {
 public:
  enum class Kind : std::uint8_t {
    zero,
    unknown,
    leaf,    ///< An input, or what a register holds.
    net,     ///< Has the value of `high`, which may be made later. `low` is its owner's tag.
    choice,  ///< `select ? high : low`.
    doubt,   ///< x if `select` is, and else 0.
    flaw     ///< The module is refused if an output depends on it.
  };
  struct Node {
    Kind kind = Kind::zero;
    Bit select = kZero;
    Bit high = kZero;
    Bit low = kZero;
  };

  explicit Logic(Context context);

  Bit leaf() { return add({Kind::leaf}); }
  /// It is x until it is given a source.
  Bit net(std::uint32_t tag) { return add({Kind::net, kZero, kUnknown, tag}); }
  void set_source(Bit net, Bit source) { nodes_[node_of(net)].high = source; }
  Bit flaw(Flaw reason);

  /// Where `select` is x, this is x unless both ways agree.
  Bit choice(Bit select, Bit high, Bit low);
  Bit both(Bit a, Bit b) { return choice(a, b, kZero); }
  Bit either(Bit a, Bit b) { return choice(a, kOne, b); }
  Bit differ(Bit a, Bit b) { return choice(a, negated(b), b); }
  Bit any(std::span<const Bit> bits);
  /// x if any of `bits` is, and else 0.
  Bit doubt(std::span<const Bit> bits);
  /// `bit` where `condition` is 0, and else x.
  Bit spoiled(Bit bit, Bit condition) { return choice(condition, kUnknown, bit); }

  /// The first bit behind `bit` that is no net, or some net if they form a ring.
  [[nodiscard]] Bit origin(Bit bit) const;
  [[nodiscard]] const Node& node(Bit bit) const { return nodes_[node_of(bit)]; }
  [[nodiscard]] const Flaw& flaw_of(const Node& flawed) const { return flaws_[flawed.low]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Context& context() const { return context_; }

 private:
  Bit add(const Node& made);

  Context context_;
  std::vector<Node> nodes_;
  std::vector<Flaw> flaws_;
};

}  // namespace shieldsynth::hdl
