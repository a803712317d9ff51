// From statements whose names are all declared to rules, variables, latches and preferences.
#pragma once

#include <map>
#include <set>
#include <string>

#include "resolver.hpp"
#include "unroller.hpp"

namespace shieldsynth::language {

class StatementReader {
 public:
  StatementReader(Names& names, Expander& expander, const Arrays& arrays, Overlap overlap,
                  SharedDraft& shared)
      : names_(names),
        reporter_(names.reporter),
        expander_(expander),
        arrays_(arrays),
        overlap_(overlap),
        shared_(shared) {}

  /// Adds to the draft of the statement's file, or to the shared one. Reports errors and abandons
  /// the statement.
  void read(const Placed& placed, Draft& draft);

 private:
  std::string claim(Span name, const Placed& placed);
  RuleDraft rule(const RuleSyntax& syntax, const Placed& placed);
  void add_triggers(const Term& term, bool under_always, std::vector<Trigger>& triggers) const;
  void add_variable(const SignalSyntax& syntax, const Placed& placed);
  void add_latch(const SignalSyntax& syntax, const Placed& placed);
  void add_positions(const SignalSyntax& syntax, const Placed& placed);
  void add_goal(const GoalSyntax& syntax, const Placed& placed);
  bool add_promise(const RuleSyntax& syntax, const Placed& placed);
  void add_preference(const PreferSyntax& syntax, const Placed& placed);
  void add_priority(const PrioritySyntax& syntax, const Placed& placed);
  // separation.cpp
  RuleDraft separation(const SeparateSyntax& syntax, const Placed& placed);
  void add_vehicle(const Expression& name, std::vector<const Signal*>& fleet);

  Names& names_;
  Reporter& reporter_;
  Expander& expander_;
  const Arrays& arrays_;
  Overlap overlap_;
  SharedDraft& shared_;
  std::map<std::string, Span> labels_;
  std::set<std::string> ranked_;
  std::size_t separated_pairs_ = 0;
};

}  // namespace shieldsynth::language
