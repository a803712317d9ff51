#include "shieldsynth/spec/load.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "circuit_reader.hpp"
#include "dfa_reader.hpp"
#include "hoa_reader.hpp"
#include "hoa_tokens.hpp"
#include "language/predicates.hpp"
#include "language/reader.hpp"
#include "shieldsynth/base/error_collector.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/hdl/checker.hpp"
#include "shieldsynth/spec/dfa_file.hpp"
#include "type_rules.hpp"

namespace shieldsynth {
namespace {

/// Nothing for a file of the language, which cannot be read alone.
std::optional<Draft> read_automaton_file(const Source& source, const LoadOptions& options,
                                         const Context& context, Diagnostics& warnings) {
  if (trimmed(source.text).empty())
    throw Error(Status::error, "the file is empty", {source.name, 1, 1});
  if (hdl::is_aiger(source.text)) return read_aiger_game(source, context);
  if (is_dfa(source)) return read_dfa(source, options, context, warnings);
  if (is_hoa(source)) return read_hoa(source, context, warnings);
  if (hdl::is_verilog(source.text)) return read_checker(source, options, context, warnings);
  return std::nullopt;
}

/// As `read_source`, but binary AIGER stays as it is.
Source read_specification_file(const std::string& path, const Context& context) {
  context.note_input(path);
  std::string bytes = read_bytes(path);
  context.note_content(path, bytes);
  std::string name = path == "-" ? "<stdin>" : path;
  if (hdl::is_binary_aiger(bytes)) return {std::move(name), std::move(bytes)};
  return decode_source(std::move(name), std::move(bytes));
}

/// A draft for each source.
LanguageDrafts read_drafts(const std::vector<Source>& sources, const LoadOptions& options,
                           const Context& context, Diagnostics& warnings) {
  ErrorCollector errors;
  std::vector<Draft> drafts(sources.size());
  std::vector<const Source*> written;
  std::vector<Signal> foreign;
  std::vector<std::string> parameters;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    errors.attempt([&] {
      std::optional<Draft> draft = read_automaton_file(sources[i], options, context, warnings);
      if (!draft) return written.push_back(&sources[i]);
      for (RuleDraft& rule : draft->rules) rule.may_be_renamed = true;
      parameters.insert(parameters.end(), draft->parameters.begin(), draft->parameters.end());
      drafts[i] = std::move(*draft);
    });
  }
  errors.throw_if_any();
  auto predicates = options.predicates ? language::Predicates(drafts) : language::Predicates();
  for (const Draft& draft : drafts)
    foreign.insert(foreign.end(), draft.signals.begin(), draft.signals.end());
  LanguageDrafts rest =
      read_language(written, foreign, parameters, predicates, options, context, warnings);
  for (const Source* source : predicates.sources()) written.push_back(source);
  for (std::size_t i = 0; i < rest.files.size(); ++i) {
    Draft& draft = drafts[written[i] - sources.data()];
    std::vector<Signal>& signals = rest.files[i].signals;
    signals.insert(signals.end(), draft.signals.begin(), draft.signals.end());
    draft = std::move(rest.files[i]);
  }
  direct_signals(drafts, options.outputs);
  return {std::move(drafts), std::move(rest.shared)};
}

/// A rule that is named after its file gives way, with `_2`, `_3` and so on.
void make_names_distinct(std::vector<Draft>& drafts, const Specification& so_far) {
  std::set<std::string> taken;
  for (const Rule& rule : so_far.rules) taken.insert(rule.name);
  for (const Rule& rule : so_far.assumptions) taken.insert(rule.name);
  Diagnostics errors;
  const auto refuse = [&](const std::string& name, const Location& where) {
    errors.push_back(
        {Severity::error, where,
         fmt::format("the name {} is taken by the rule of an output's type", in_quotes(name))});
  };
  for (const auto* goals : {&so_far.goals, &so_far.promises}) {
    for (const Goal& goal : *goals) {
      if (!taken.insert(goal.name).second) refuse(goal.name, goal.where);
    }
  }
  std::vector<std::string*> giving_way;
  for (const bool renamed : {false, true}) {
    for (Draft& draft : drafts) {
      for (RuleDraft& rule : draft.rules) {
        if (rule.may_be_renamed != renamed || taken.insert(rule.rule.name).second) continue;
        if (renamed) {
          giving_way.push_back(&rule.rule.name);
        } else {
          refuse(rule.rule.name, rule.rule.where);
        }
      }
    }
  }
  if (!errors.empty()) throw Error(Status::error, errors);
  for (std::string* name : giving_way) {
    const std::string stem = *name;
    for (int count = 2; !taken.insert(*name).second; ++count) {
      *name = fmt::format("{}_{}", stem, count);
    }
  }
}

/// Signals of one name are one signal. The inputs come first, each kind in order of declaration.
std::vector<Signal> merge_signals(const std::vector<Draft>& drafts, Diagnostics& warnings) {
  std::vector<Signal> signals;
  std::vector<bool> disputed;
  std::map<std::string_view, std::ptrdiff_t> places;
  for (const Draft& draft : drafts) {
    for (const Signal& signal : draft.signals) {
      const auto known =
          signals.begin() + places.emplace(signal.name, std::ssize(signals)).first->second;
      if (known == signals.end()) {
        signals.push_back(signal);
        disputed.push_back(false);
        continue;
      }
      if (signal.type.width() != known->type.width()) {
        throw Error(Status::error,
                    fmt::format("{} has {} here, but {} in {}", in_quotes(signal.name),
                                counted(signal.type.width(), "bit"), known->type.width(),
                                known->where.file),
                    signal.where);
      }
      if (known->type.kind == TypeKind::bits) known->type = signal.type;  // A circuit has no types.
      if (signal.from) known->from = signal.from;
      if (signal.safe) known->safe = signal.safe;
      if (known->direction != signal.direction && !disputed[known - signals.begin()]) {
        disputed[known - signals.begin()] = true;
        warnings.push_back(
            {Severity::warning, signal.where,
             fmt::format("{} is an {} here but an {} in {}; it is taken as an output",
                         in_quotes(signal.name), signal.is_output() ? "output" : "input",
                         known->is_output() ? "output" : "input", known->where.file)});
        known->direction = Direction::output;
      }
    }
  }
  std::ranges::stable_sort(signals, {}, &Signal::direction);
  return signals;
}

void check_signals(const std::vector<Signal>& signals, const Source& first) {
  if (signals.empty() || !signals.back().is_output()) {
    throw Error(Status::error, "the specification has no outputs, so there is nothing to shield",
                signals.empty() ? first.locate(0) : signals[0].where);
  }
  std::size_t bits = 0;
  for (const Signal& signal : signals) {
    bits += signal.type.width();
    if (bits <= kMaxPortBits) continue;
    throw Error(Status::limit,
                fmt::format("the signals have more bits than the limit of {}", kMaxPortBits),
                signal.where);
  }
}

/// The signals must be settled.
void adopt_shared(SharedDraft shared, Specification& specification) {
  std::map<std::string_view, Direction> directions;
  for (const Signal& signal : specification.signals)
    directions.emplace(signal.name, signal.direction);
  for (const DirectionDemand& demand : shared.demands) {
    if (directions.at(demand.signal) != demand.direction)
      throw Error(Status::error, {demand.error});
  }
  if (shared.priority_in_order) {
    const std::set<std::string> named(shared.priority.begin(), shared.priority.end());
    for (const Signal& signal : specification.signals) {
      if (signal.is_output() && !named.contains(signal.name))
        shared.priority.push_back(signal.name);
    }
  }
  specification.variables = std::move(shared.variables);
  specification.latches = std::move(shared.latches);
  specification.goals = std::move(shared.goals);
  specification.promises = std::move(shared.promises);
  specification.preferences = std::move(shared.preferences);
  specification.priority = std::move(shared.priority);
  specification.kind = shared.kind;
  specification.split = shared.split;
  specification.resume = shared.resume || !shared.positions.empty();
  for (Signal& signal : specification.signals) {
    const auto position = shared.positions.find(signal.name);
    if (position != shared.positions.end()) signal.at = position->second;
  }
}

}  // namespace

Specification parse_specification(std::vector<Source> sources, const LoadOptions& options,
                                  const Context& context, Diagnostics& warnings) {
  if (sources.empty()) throw Error(Status::error, "no specification was given");
  context.begin_stage("read");
  Specification specification;
  specification.sources = std::make_shared<const std::vector<Source>>(std::move(sources));
  const std::vector<Source>& kept = *specification.sources;
  auto [drafts, shared] = read_drafts(kept, options, context, warnings);
  std::vector<std::string>& files = specification.files;
  for (const Source& source : kept) files.push_back(source.name);
  for (const Draft& draft : drafts) {
    for (const std::string& file : draft.files) {
      if (std::ranges::find(files, file) == files.end()) files.push_back(file);
    }
  }

  specification.signals = merge_signals(drafts, warnings);
  check_signals(specification.signals, kept[0]);
  adopt_shared(std::move(shared), specification);
  specification.rules = type_rules(specification);
  specification.assumptions = type_assumptions(specification);
  make_names_distinct(drafts, specification);
  for (Draft& draft : drafts) {
    for (RuleDraft& rule : draft.rules) {
      (rule.is_assumption ? specification.assumptions : specification.rules)
          .push_back(std::move(rule.rule));
    }
  }
  std::ranges::stable_sort(specification.rules, {}, &Rule::kind);
  return specification;
}

Specification load_specification(const std::vector<std::string>& paths, const LoadOptions& options,
                                 const Context& context, Diagnostics& warnings,
                                 const std::vector<Source>& texts) {
  context.begin_stage("read");
  ErrorCollector errors;
  std::vector<Source> sources;
  for (const std::string& path : paths) {
    errors.attempt([&] { sources.push_back(read_specification_file(path, context)); });
  }
  errors.throw_if_any();
  sources.insert(sources.end(), texts.begin(), texts.end());
  return parse_specification(std::move(sources), options, context, warnings);
}

}  // namespace shieldsynth
