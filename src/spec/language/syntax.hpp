// A file of the language as it is written, before any name is looked up.
#pragma once

#include <optional>
#include <vector>

#include "expression.hpp"
#include "map_syntax.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth::language {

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
