// A file of the language as it is written, before any name is looked up.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "expression.hpp"
#include "map_syntax.hpp"
#include "shieldsynth/base/kind.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth::language {

struct ConstantSyntax {
  Span name;
  Expression value;
};

struct DefSyntax {
  Span name;
  std::vector<Span> parameters;
  Expression body;
};

enum class Role : std::uint8_t { port, variable, latch };

/// `input`, `output`, `var` or `latch`.
struct SignalSyntax {
  Role role = Role::port;
  Direction direction = Direction::input;
  std::vector<Expression> names;   ///< The operands of each are the sizes of an array.
  std::optional<Expression> type;  ///< A range, a set, a name, or `bits[n]`.
  std::optional<Expression> from;  ///< This and the next may be a set, with a value for each name.
  std::optional<Expression> safe;
  std::optional<Expression> value;  ///< Of a variable; of a latch, its `until`.
  std::optional<Expression> step;
  std::optional<Expression> at;  ///< An input, an array of them, or a set.
};

struct EdgeSyntax {
  Span text;
  Span from;
  Span to;
  std::optional<Expression> guard;
  bool is_otherwise = false;
};

/// A formula, or else an automaton.
struct RuleSyntax {
  Span name;
  bool is_assumption = false;
  std::optional<Expression> formula;
  Span initial;
  std::vector<EdgeSyntax> edges;
};

struct GoalSyntax {
  Span name;
  Expression formula;
  std::optional<Expression> patience;
};

struct PreferSyntax {
  Span name;
  Expression formula;
};

struct PrioritySyntax {
  std::vector<Expression> outputs;  ///< None for `in order`.
};

struct SeparateSyntax {
  std::vector<Expression> vehicles;
};

struct Statement;

/// What a file and the braces of a `for` may both hold.
struct Block {
  std::vector<ConstantSyntax> constants;
  std::vector<DefSyntax> defs;
  std::vector<Statement> statements;
};

struct LoopSyntax {
  Span index;
  Expression values;
  Block block;
};

struct Statement {
  std::variant<SignalSyntax, RuleSyntax, GoalSyntax, PreferSyntax, PrioritySyntax, SeparateSyntax,
               LoopSyntax>
      syntax;
};

struct ClockSyntax {
  Span text;
  Token amount;  ///< A number, or the name of a constant.
  Span unit;
};

struct KindSyntax {
  Span text;
  Kind kind = Kind::admissible;
};

struct FileSyntax {
  const Source* source = nullptr;
  Block block;
  std::vector<MapSyntax> maps;
  std::vector<ClockSyntax> clocks;
  std::vector<KindSyntax> kinds;
  bool split = false;
  bool resume = false;
  /// The names in declarations that had errors. To call them unknown would add nothing.
  std::vector<std::string_view> doubtful;
};

}  // namespace shieldsynth::language
