// A specification: its signals, and one safety automaton for each rule and assumption.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {

enum class RuleKind : std::uint8_t {
  valid_codes,  ///< Comes with an output's type: its code names a value.
  connected,    ///< Comes with an output on a map: it stays or flies one leg.
  written,
};

/// The `f` of a rule's `always f -> g`, where `f` does not speak of later steps.
struct Trigger {
  Location where;
  std::function<Automaton(const Alphabet&)> never;  ///< Compiles `never f`.
};

struct Rule {
  std::string name;  ///< No other rule or assumption has it.
  RuleKind kind = RuleKind::written;
  std::string text;  ///< The formula as written, or a few words on where the rule is from.
  Location where;
  /// As read: no game has been played on it, and a breach is `kWrong`, for an assumption too.
  Automaton automaton;
  std::vector<Trigger> triggers;
};

struct Specification {
  std::shared_ptr<const Alphabet> alphabet;
  std::vector<Rule> rules;  ///< By `RuleKind`, then in the order written.
  std::vector<Rule> assumptions;
  /// The files named by the caller, then those that they refer to.
  std::vector<std::string> files;
};

/// What to do where two edges match one letter and lead to different states.
enum class Overlap : std::uint8_t { refuse, first, last };

struct LoadOptions {
  std::map<std::string, std::string> defines;  ///< New values for constants.
  Overlap overlap = Overlap::refuse;
  std::vector<std::string> outputs;  ///< The outputs of HOA files that do not name theirs.
};

/// Reads the sources as one specification; each one's format is told from its content. Appends to
/// `warnings`, and throws one `Error` with all the errors found.
Specification parse_specification(const std::vector<Source>& sources, const LoadOptions& options,
                                  const Context& context, Diagnostics& warnings);

/// The same, from files and then `texts`. `-` is standard input.
Specification load_specification(const std::vector<std::string>& paths, const LoadOptions& options,
                                 const Context& context, Diagnostics& warnings,
                                 const std::vector<Source>& texts = {});

}  // namespace shieldsynth
