// The grammar of each statement. Each reads what follows the statement's first word.
#pragma once

#include "cursor.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

// declaration_parser.cpp
ConstantSyntax parse_constant(Cursor& cursor);
DefSyntax parse_def(Cursor& cursor);
SignalSyntax parse_signals(Cursor& cursor, Direction direction);
SignalSyntax parse_variable(Cursor& cursor);
SignalSyntax parse_latch(Cursor& cursor);

// rule_parser.cpp
RuleSyntax parse_rule(Cursor& cursor, bool is_assumption);
RuleSyntax parse_automaton(Cursor& cursor, bool is_assumption);
GoalSyntax parse_goal(Cursor& cursor);
PreferSyntax parse_prefer(Cursor& cursor);
PrioritySyntax parse_priority(Cursor& cursor);
SeparateSyntax parse_separate(Cursor& cursor);

// setting_parser.cpp
ClockSyntax parse_clock(Cursor& cursor);
KindSyntax parse_kind_setting(Cursor& cursor);

}  // namespace shieldsynth::language
