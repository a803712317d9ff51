#include "reader.hpp"

#include <set>
#include <utility>

#include "parser.hpp"
#include "predicates.hpp"
#include "statement_reader.hpp"
#include "variable_order.hpp"

namespace shieldsynth::language {
namespace {

/// Takes the statements through one pass after another. One with an error is left out of its later
/// rounds and passes, so that the error is told once.
class Passes {
 public:
  Passes(Reporter& reporter, const Context& context) : reporter_(reporter), context_(context) {}

  std::vector<Placed>& statements() { return statements_; }

  template <class Step, class Skip>
  void run(const Step& step, const Skip& skipped) {
    for (const Placed& placed : statements_) {
      context_.check();
      const Reporter::Inside inside(reporter_, placed.use());
      if (failed_.contains(placed.statement) || attempt([&] { step(placed); })) continue;
      failed_.insert(placed.statement);
      skipped(*placed.statement);
    }
  }

 private:
  Reporter& reporter_;
  const Context& context_;
  std::vector<Placed> statements_;
  std::set<const Statement*> failed_;
};

void read_settings(std::span<const FileSyntax> files, Reporter& reporter, SharedDraft& shared) {
  Span first_kind;
  for (const FileSyntax& file : files) {
    shared.split |= file.split;
    shared.resume |= file.resume;
    for (const KindSyntax& setting : file.kinds) {
      if (shared.kind && shared.kind != setting.kind) {
        attempt([&] {
          reporter.fail(setting.text, "there is another kind already", first_kind,
                        "it is given here");
        });
      } else {
        shared.kind = setting.kind;
        first_kind = setting.text;
      }
    }
  }
}

/// The signals and the map files of a file.
Draft draft_of(const FileSyntax& file, const Scope& scope) {
  Draft draft{scope.declared_in(file)};
  for (const MapSyntax& map : file.maps) {
    for (const Span name : map.files) draft.files.push_back(map_path(name, *file.source));
  }
  return draft;
}

LanguageDrafts read_files(std::span<const FileSyntax> files, std::span<const Signal> foreign,
                          Predicates& predicates, const LoadOptions& options, Reporter& reporter,
                          const Context& context) {
  Constants constants(files, options.defines, reporter, context);
  Arrays arrays(reporter);
  Expander expander(files, arrays, constants, reporter, context);
  constants.settle([&](const Expression& value) { return expander.expanded(value, nullptr); });

  Unroller unroller(expander, arrays, constants, reporter, context);
  Passes passes(reporter, context);
  for (const FileSyntax& file : files) unroller.unroll(file, passes.statements());

  Scope scope(files, foreign, expander, arrays, constants, reporter, context);
  passes.run(
      [&](const Placed& placed) {
        const auto* signals = std::get_if<SignalSyntax>(&placed.statement->syntax);
        if (signals != nullptr) scope.declare(unroller.written_out(*signals, placed), *placed.file);
      },
      [&](const Statement& statement) {
        for (const Expression& name : std::get<SignalSyntax>(statement.syntax).names)
          constants.doubt(name.name());
      });
  predicates.declare(files, scope, constants, reporter, context);

  LanguageDrafts drafts;
  for (const FileSyntax& file : files) drafts.files.push_back(draft_of(file, scope));
  Names names{scope, constants, reporter};
  StatementReader reader(names, expander, arrays, options.overlap, drafts.shared);
  passes.run(
      [&](const Placed& placed) {
        reader.read(placed, drafts.files[static_cast<std::size_t>(placed.file - files.data())]);
      },
      [](const Statement&) {});
  predicates.resolve(drafts.files, names, expander, context);
  drafts.shared.variables = in_computing_order(std::move(drafts.shared.variables), reporter);
  drafts.shared.demands = std::move(names.demands);
  read_settings(files, reporter, drafts.shared);
  reporter.throw_if_any();
  names.reals.settle(drafts.files, drafts.shared, scope, context);
  return drafts;
}

}  // namespace
}  // namespace shieldsynth::language

namespace shieldsynth {

LanguageDrafts read_language(std::span<const Source* const> sources,
                             std::span<const Signal> foreign,
                             std::span<const std::string> parameters,
                             language::Predicates& predicates, const LoadOptions& options,
                             const Context& context, Diagnostics& warnings) {
  language::Reporter reporter(warnings);
  std::vector<language::FileSyntax> files;
  for (const Source* source : sources) {
    reporter.watch(*source);
    files.push_back(language::parse_file(*source, reporter, context));
  }
  for (const Source* source : predicates.sources()) {
    reporter.watch(*source);
    files.push_back({.source = source});
  }
  LoadOptions own = options;
  for (const std::string& name : parameters) own.defines.erase(name);
  for (const language::FileSyntax& file : files) {
    for (const language::ConstantSyntax& constant : file.block.constants) {
      const auto given = options.defines.find(std::string(language::unquoted(constant.name)));
      if (given != options.defines.end()) own.defines.insert(*given);
    }
  }
  return language::read_files(files, foreign, predicates, own, reporter, context);
}

}  // namespace shieldsynth
