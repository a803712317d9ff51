#include "predicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "expression_parser.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/spec/dfa_file.hpp"

namespace shieldsynth::language {
namespace {

const DfaRule* dfa_of(const Draft& draft) {
  return draft.rules.empty() ? nullptr : std::get_if<DfaRule>(draft.rules[0].rule.body.get());
}

std::string without_blanks(Span text) {
  std::string tokens;
  for_each_token(text, [&](Token token) { tokens += token.text; });
  return tokens;
}

/// What the other files say that a signal stands for, or nothing.
Span borrowed_predicate(const Signal& signal, std::span<const Draft> drafts) {
  Span found;
  Location first;
  for (const Draft& draft : drafts) {
    const DfaRule* dfa = dfa_of(draft);
    if (dfa == nullptr) continue;
    const std::vector<Signal>& signals = dfa->file->signals;
    const auto twin = std::ranges::find(signals, signal.name, &Signal::name);
    if (twin == signals.end()) continue;
    const Span text = dfa->file->predicates[static_cast<std::size_t>(twin - signals.begin())];
    if (text.empty() || without_blanks(text) == without_blanks(found)) continue;
    if (!found.empty()) {
      throw Error(Status::error,
                  {{Severity::error, signal.where,
                    in_quotes(signal.name) + " has no predicate here, and two in other files"},
                   {Severity::note, first, "one is here"},
                   {Severity::note, twin->where, "the other is here"}});
    }
    found = text;
    first = twin->where;
  }
  return found;
}

template <class Visit>
void for_each_name(const Expression& expression, const Visit& visit) {
  if (expression.form == Form::name) visit(expression);
  for (const Expression& operand : expression.operands) for_each_name(operand, visit);
}

std::size_t nodes_of(const Term& term) {
  std::size_t nodes = 1;
  for (const Term& operand : term.operands) nodes += nodes_of(operand);
  return nodes;
}

/// Writes the edges of a file with a condition for each signal.
class GuardWriter {
 public:
  GuardWriter(const DfaRule& dfa, std::vector<Term> conditions, const Reporter& reporter,
              const Context& context)
      : dfa_(dfa),
        file_(*dfa.file),
        conditions_(std::move(conditions)),
        reporter_(reporter),
        context_(context) {}

  WrittenAutomaton write() {
    const std::size_t states = file_.states.size();
    WrittenAutomaton written{dfa_.source, dfa_.overlap};
    written.states.resize(states);
    written.edges.resize(states);
    std::vector<std::vector<std::size_t>> edges_from(states);
    for (std::size_t edge = 0; edge < file_.edges.size(); ++edge) {
      const auto [from, to, offset] = file_.edges[edge];
      if (!file_.unsafe[from]) edges_from[from].push_back(edge);
      const Span line = line_of(edge);
      written.states[to] = first_token(line.substr(line.find_first_of(" \t"))).text;
    }
    for (std::size_t state = 0; state < states; ++state) {
      for (const std::size_t edge : edges_from[state]) {
        if (std::optional<Term> guard = guard_among(edge, edges_from[state]))
          written.edges[state].push_back({line_of(edge), file_.edges[edge].to, std::move(guard)});
      }
    }
    return written;
  }

 private:
  [[nodiscard]] Span line_of(std::size_t edge) const {
    const Span rest = Span(dfa_.source->text).substr(file_.edges[edge].offset);
    return trimmed(rest.substr(0, rest.find_first_of("#\n")));
  }
  [[nodiscard]] bool is_unsafe(std::size_t edge) const {
    return file_.unsafe[file_.edges[edge].to];
  }

  Term letters_of(std::size_t edge) {
    Term all = make_term(Op::conjunction, 0, constant_term(1));
    for (const bool value : {false, true}) {
      for_each_bit(file_.demanded(edge, value), [&](auto signal) {
        all.operands.push_back(value ? conditions_[signal] : negated(conditions_[signal]));
        nodes_ += nodes_of(all.operands.back());
        if (nodes_ <= kMaxTerms) return;
        reporter_.refuse(line_of(edge), fmt::format("with their predicates written out, the edges "
                                                    "have more terms than the limit of {}",
                                                    kMaxTerms));
      });
    }
    return all;
  }

  /// A breach is a step with no edge. So an edge to an unsafe state is cut out of the safe ones
  /// over which it wins, and stays only where it would be refused as an overlap.
  std::optional<Term> guard_among(std::size_t edge, std::span<const std::size_t> edges) {
    context_.check();
    const bool refuses = dfa_.overlap == Overlap::refuse;
    Term rivals{Op::disjunction};
    for (const std::size_t other : edges) {
      const bool wins = (other < edge) == (dfa_.overlap == Overlap::first);
      if (is_unsafe(other) == is_unsafe(edge) || is_unsafe(edge) != refuses ||
          (!refuses && !wins) ||
          intersects(file_.demanded(edge, true), file_.demanded(other, false)) ||
          intersects(file_.demanded(edge, false), file_.demanded(other, true))) {
        continue;
      }
      rivals.operands.push_back(letters_of(other));
    }
    if (rivals.operands.empty())
      return is_unsafe(edge) ? std::nullopt : std::optional(letters_of(edge));
    return make_term(Op::conjunction, 0, letters_of(edge),
                     refuses ? std::move(rivals) : negated(std::move(rivals)));
  }

  const DfaRule& dfa_;
  const DfaFile& file_;
  std::vector<Term> conditions_;
  const Reporter& reporter_;
  const Context& context_;
  std::size_t nodes_ = 0;
};

}  // namespace

Predicates::Predicates(std::span<Draft> drafts) {
  std::vector<Draft*> taken;
  for (Draft& draft : drafts) {
    const DfaRule* dfa = dfa_of(draft);
    if (dfa == nullptr) continue;
    File file{draft.rules[0], dfa->file->predicates};
    draft.signals.clear();
    for (std::size_t i = 0; i < file.predicates.size(); ++i) {
      const Signal& signal = dfa->file->signals[i];
      if (file.predicates[i].empty()) file.predicates[i] = borrowed_predicate(signal, drafts);
      if (file.predicates[i].empty()) draft.signals.push_back(signal);
    }
    if (draft.signals.size() == file.predicates.size()) continue;
    files_.push_back(std::move(file));
    taken.push_back(&draft);
  }
  for (Draft* draft : taken) draft->rules.clear();
}

std::vector<const Source*> Predicates::sources() const {
  std::vector<const Source*> all;
  all.reserve(files_.size());
  for (const File& file : files_) all.push_back(file.dfa().source);
  return all;
}

void Predicates::declare(std::span<const FileSyntax> files, Scope& scope,
                         const Constants& constants, Reporter& reporter, const Context& context) {
  struct Mention {
    const Expression* name;
    const FileSyntax* file;
    Direction direction;
  };
  std::vector<Mention> mentions;
  for (std::size_t n = 0; n < files_.size(); ++n) {
    const DfaFile& file = *files_[n].dfa().file;
    for (std::size_t i = 0; i < file.signals.size(); ++i) {
      const Span text = file.predicates[i];
      if (text.empty()) continue;
      attempt([&] {
        Cursor cursor(text, reporter, context);
        Expression predicate = parse_predicate(cursor);
        if (!cursor.at_line_end()) cursor.fail_expected("the end of the line");
        for_each_name(parsed_[text.data()] = std::move(predicate), [&](const Expression& name) {
          mentions.push_back({&name, &files.last(files_.size())[n], file.signals[i].direction});
        });
      });
    }
  }
  std::map<Span, std::map<Direction, Span>> ways;
  for (const Mention& one : mentions) ways[one.name->name()].emplace(one.direction, one.name->mark);
  for (const Mention& one : mentions) {
    const Span name = one.name->name();
    if (scope.find(name) != nullptr || constants.place(name)) continue;
    if (ways[name].size() > 1) {
      reporter.warn(ways[name].begin()->second,
                    in_quotes(name) +
                        " stands in predicates of inputs and of outputs; it is taken as an output");
    }
    const SignalSyntax syntax{.direction = ways[name].rbegin()->first,
                              .names = {*one.name},
                              .type = Expression{.text = one.name->mark, .mark = "real"}};
    attempt([&] { scope.declare(syntax, *one.file); });
  }
}

void Predicates::resolve(std::span<Draft> drafts, Names& names, Expander& expander,
                         const Context& context) const {
  for (std::size_t n = 0; n < files_.size(); ++n) {
    const File& file = files_[n];
    std::vector<Term> conditions;
    for (std::size_t i = 0; i < file.predicates.size(); ++i) {
      const std::string& name = file.dfa().file->signals[i].name;
      const Span text = file.predicates[i];
      if (text.empty()) conditions.push_back(signal_term(name));
      const auto predicate = parsed_.find(text.data());
      if (predicate == parsed_.end()) continue;
      attempt([&] {
        const DeclaredSignal* port = names.scope.find(name);
        if (port != nullptr && port->signal.type.kind == TypeKind::boolean) {
          names.reporter.fail(text, fmt::format("this defines {}, which {} has as a signal",
                                                in_quotes(name), port->signal.where.file));
        }
        conditions.push_back(
            StepResolver(names).condition(expander.expanded(predicate->second, nullptr)));
      });
    }
    if (conditions.size() < file.predicates.size()) continue;
    drafts.last(files_.size())[n].rules.emplace_back(file.rule).rule.body =
        std::make_shared<const RuleBody>(
            GuardWriter(file.dfa(), std::move(conditions), names.reporter, context).write());
  }
}

}  // namespace shieldsynth::language
