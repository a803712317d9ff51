#include "shieldsynth/spec/specification.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "dfa_file.hpp"
#include "dfa_reader.hpp"
#include "shieldsynth/base/text.hpp"
#include "variable_order.hpp"

namespace shieldsynth {
namespace {

/// Gathers the errors of several steps, so that one run reports them all.
class ErrorCollector {
 public:
  template <class Step>
  void attempt(Step&& step) {
    try {
      step();
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      errors_.insert(errors_.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
  }
  void throw_if_any() const {
    if (!errors_.empty()) throw Error(Status::error, errors_);
  }

 private:
  Diagnostics errors_;
};

Draft read_draft(const Source& source, const LoadOptions& options, const Context& context,
                 Diagnostics& warnings) {
  if (trimmed(source.text).empty())
    throw Error(Status::error, "the file is empty", {source.name, 1, 1});
  if (is_dfa(source)) return read_dfa(source, options.overlap, context, warnings);
  throw Error(Status::error, "expected a header that starts with 'dfa'", source.locate(0));
}

/// Signals of one name are one signal. The inputs come first, each kind in order of declaration.
std::vector<Signal> merge_signals(const std::vector<Draft>& drafts, Diagnostics& warnings) {
  std::vector<Signal> signals;
  std::vector<bool> disputed;
  for (const Draft& draft : drafts) {
    for (const Signal& signal : draft.signals) {
      const auto known = std::ranges::find(signals, signal.name, &Signal::name);
      if (known == signals.end()) {
        signals.push_back(signal);
        disputed.push_back(false);
      } else if (known->direction != signal.direction && !disputed[known - signals.begin()]) {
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

std::shared_ptr<const Alphabet> make_alphabet(const std::vector<Draft>& drafts, const Source& first,
                                              const Context& context, Diagnostics& warnings) {
  std::vector<Signal> signals = merge_signals(drafts, warnings);
  if (signals.empty() || !signals.back().is_output()) {
    throw Error(Status::error, "the specification has no outputs, so there is nothing to shield",
                signals.empty() ? first.locate(0) : signals[0].where);
  }
  std::size_t bits = 0;
  for (const Signal& signal : signals) {
    bits += signal.type.width();
    if (bits <= kMaxLetterBits) continue;
    throw Error(Status::limit,
                fmt::format("the signals have more bits than the limit of {}", kMaxLetterBits),
                signal.where);
  }
  std::vector<Affinity> affinities;
  for (const Draft& draft : drafts) {
    affinities.insert(affinities.end(), draft.affinities.begin(), draft.affinities.end());
  }
  std::vector<SignalBit> order = variable_order(signals, affinities);
  return std::make_shared<const Alphabet>(std::move(signals), std::move(order), context);
}

}  // namespace

Specification parse_specification(const std::vector<Source>& sources, const LoadOptions& options,
                                  const Context& context, Diagnostics& warnings) {
  if (sources.empty()) throw Error(Status::error, "no specification was given");
  context.begin_stage("read");
  Specification specification;
  ErrorCollector errors;
  std::vector<Draft> drafts;
  for (const Source& source : sources) {
    specification.files.push_back(source.name);
    errors.attempt([&] { drafts.push_back(read_draft(source, options, context, warnings)); });
  }
  errors.throw_if_any();

  specification.alphabet = make_alphabet(drafts, sources[0], context, warnings);
  for (Draft& draft : drafts) {
    for (RuleDraft& rule : draft.rules) {
      errors.attempt([&] { rule.rule.automaton = rule.compile(*specification.alphabet); });
      (rule.is_assumption ? specification.assumptions : specification.rules)
          .push_back(std::move(rule.rule));
    }
  }
  errors.throw_if_any();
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
    errors.attempt([&] { sources.push_back(read_source(path, context)); });
  }
  errors.throw_if_any();
  sources.insert(sources.end(), texts.begin(), texts.end());
  return parse_specification(sources, options, context, warnings);
}

}  // namespace shieldsynth
