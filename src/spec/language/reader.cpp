#include "reader.hpp"

#include <fmt/format.h>

#include "lexer.hpp"
#include "limits.hpp"
#include "parser.hpp"
#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"
#include "slips.hpp"
#include "written_automaton.hpp"

namespace shieldsynth::language {
namespace {

class RuleReader {
 public:
  RuleReader(const Scope& scope, Constants& constants, Reporter& reporter, Overlap overlap)
      : scope_(scope), constants_(constants), reporter_(reporter), overlap_(overlap) {}

  void add(const RuleSyntax& syntax, const Source& source, Draft& draft) {
    attempt([&] { claim(syntax.name); });
    RuleDraft rule{.is_assumption = syntax.is_assumption};
    rule.rule.name = unquoted(syntax.name);
    rule.rule.where = reporter_.locate(syntax.name);
    if (syntax.formula) {
      read_formula(*syntax.formula, rule);
      warn_of_slips(syntax, reporter_);
    } else {
      read_automaton(syntax, source, rule);
    }
    draft.rules.push_back(std::move(rule));
  }

 private:
  void claim(Span name) {
    const auto [first, added] = names_.emplace(unquoted(name), name);
    if (names_.size() > kMaxRules) {
      reporter_.refuse(name, fmt::format("there are more rules than the limit of {}", kMaxRules));
    }
    if (added) return;
    reporter_.fail(name, fmt::format("the name {} is taken", in_quotes(first->first)),
                   first->second, "it is given here first");
  }

  void read_formula(const Expression& formula, RuleDraft& rule) {
    Term term = resolve_formula(formula, scope_, constants_, reporter_);
    rule.rule.text = on_one_line(formula.text);
    add_triggers(term, false, rule.rule.triggers);
    rule.rule.body = std::make_shared<const RuleBody>(std::move(term));
  }

  void add_triggers(const Term& term, bool under_always, std::vector<Trigger>& triggers) const {
    constexpr std::size_t kMostTriggers = 256;
    if (term.op == Op::conjunction) {
      for (const Term& operand : term.operands) add_triggers(operand, under_always, triggers);
    } else if (term.op == Op::weak_until && term.operands[1].op == Op::constant) {
      add_triggers(term.operands[0], true, triggers);
    } else if (term.op == Op::implication && under_always && !is_temporal(term.operands[0]) &&
               triggers.size() < kMostTriggers) {
      triggers.push_back({reporter_.locate(term.place), term.operands[0]});
    }
  }

  void read_automaton(const RuleSyntax& syntax, const Source& source, RuleDraft& rule) {
    WrittenAutomaton written = resolve_automaton(syntax, source, scope_, constants_, reporter_);
    written.overlap = overlap_;
    rule.rule.text = "an automaton of " + counted(written.states.size(), "state");
    rule.rule.body = std::make_shared<const RuleBody>(std::move(written));
  }

  const Scope& scope_;
  Constants& constants_;
  Reporter& reporter_;
  Overlap overlap_;
  std::map<std::string_view, Span> names_;
};

}  // namespace
}  // namespace shieldsynth::language

namespace shieldsynth {

std::vector<Draft> read_language(std::span<const Source* const> sources,
                                 std::span<const Signal> foreign,
                                 std::span<const std::string> parameters,
                                 const LoadOptions& options, const Context& context,
                                 Diagnostics& warnings) {
  language::Reporter reporter(warnings);
  std::vector<language::FileSyntax> files;
  for (const Source* source : sources) {
    reporter.watch(*source);
    files.push_back(language::parse_file(*source, reporter, context));
  }
  std::map<std::string, std::string> defines = options.defines;
  for (const std::string& name : parameters) defines.erase(name);
  for (const language::FileSyntax& file : files) {
    for (const language::ConstantSyntax& constant : file.constants) {
      const auto given = options.defines.find(std::string(language::unquoted(constant.name)));
      if (given != options.defines.end()) defines.insert(*given);
    }
  }
  language::Constants constants(files, defines, reporter, context);
  const language::Scope scope(files, foreign, constants, reporter, context);
  language::RuleReader rules(scope, constants, reporter, options.overlap);
  std::vector<Draft> drafts;
  for (const language::FileSyntax& file : files) {
    Draft draft{scope.declared_in(drafts.size())};
    for (const language::MapSyntax& map : file.maps) {
      for (const language::Span name : map.files) {
        draft.files.push_back(language::map_path(name, *file.source));
      }
    }
    for (const language::RuleSyntax& rule : file.rules) {
      context.check();
      language::attempt([&] { rules.add(rule, *file.source, draft); });
    }
    drafts.push_back(std::move(draft));
  }
  reporter.throw_if_any();
  return drafts;
}

}  // namespace shieldsynth
