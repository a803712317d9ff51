// A file of the language as it is written, before any name is looked up.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "reporter.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth::language {

enum class Form : std::uint8_t {
  name,
  number,
  truth,
  // Any number of operands, so that a long chain is no deep tree.
  set,
  sum,
  product,
  conjunction,
  disjunction,
  // Two operands.
  range,
  comparison,  ///< The operator is the mark.
  member,
  implication,
  equivalence,
  until,
  // One operand.
  minus,
  negation,
  prev,
  rose,
  fell,
  stable,
  always,
  never,
  eventually,
  next,
  within,
  throughout,
};

struct Expression {
  Form form = Form::name;
  Span text;  ///< All of it.
  Span mark;  ///< The operator, name or number.
  std::int64_t value = 0;
  std::vector<Expression> operands;  ///< A bound in square brackets comes after the others.
};

struct ConstantSyntax {
  Span name;
  Expression value;
};

struct SignalSyntax {
  Direction direction = Direction::input;
  std::vector<Span> names;
  std::optional<Expression> type;  ///< A range, a set, or a name.
  std::optional<Expression> from;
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

/// Legs from each of some waypoints to each of some others.
struct LegSyntax {
  Span mark;
  std::vector<Expression> from;
  std::vector<Expression> to;
};

struct ZoneSyntax {
  Span name;
  std::vector<Expression> waypoints;
};

struct MapSyntax {
  Span name;
  std::optional<Span> file;
  std::vector<Expression> waypoints;
  std::vector<LegSyntax> legs;
  std::vector<ZoneSyntax> zones;
};

struct FileSyntax {
  const Source* source = nullptr;
  std::vector<ConstantSyntax> constants;
  std::vector<SignalSyntax> signals;
  std::vector<MapSyntax> maps;
  std::vector<RuleSyntax> rules;
  /// The names in declarations that had errors. To call them unknown would add nothing.
  std::vector<std::string_view> doubtful;
};

}  // namespace shieldsynth::language
