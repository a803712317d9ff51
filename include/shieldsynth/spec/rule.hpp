// A rule or an assumption as plain data, in whichever form it was written.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "shieldsynth/base/source.hpp"
#include "shieldsynth/ir/module.hpp"
#include "shieldsynth/spec/term.hpp"

namespace shieldsynth {

struct DfaFile;
struct HoaFile;

/// What to do where two edges match one letter and lead to different states.
enum class Overlap : std::uint8_t { refuse, first, last };

/// The code of an output names a value, or a variable stays in its range.
struct ValidCodes {
  std::string name;
};

/// An output on a map stays or flies one leg.
struct Connected {
  std::string name;
};

/// An `automaton` statement. States are numbered densely, the initial one 0. Views point into
/// `source`.
struct WrittenAutomaton {
  struct Edge {
    std::string_view text;
    std::uint32_t to = 0;
    std::optional<Term> guard;  ///< None for `otherwise`.
  };

  const Source* source = nullptr;
  Overlap overlap = Overlap::refuse;
  std::vector<std::string_view> states;
  std::vector<std::vector<Edge>> edges;  ///< Of each state, in the order written.
};

struct DfaRule {
  const Source* source = nullptr;
  Overlap overlap = Overlap::refuse;
  std::shared_ptr<const DfaFile> file;
};

struct HoaRule {
  const Source* source = nullptr;
  std::shared_ptr<const HoaFile> file;
};

/// One output of a circuit, whose inputs have the names and widths of signals. The rules of one
/// file share its module, and so its registers.
struct CircuitRule {
  std::shared_ptr<const ir::Module> module;
  ir::Id breach{};
};

using RuleBody =
    std::variant<Term, ValidCodes, Connected, WrittenAutomaton, DfaRule, HoaRule, CircuitRule>;

enum class RuleKind : std::uint8_t {
  valid_codes,  ///< Comes with the type of an output or a variable.
  connected,    ///< Comes with an output on a map.
  written,
};

/// The `f` of a rule's `always f -> g`, where `f` does not speak of later steps.
struct Trigger {
  Location where;
  Term condition;
};

struct Rule {
  std::string name;  ///< No other rule or assumption has it.
  RuleKind kind = RuleKind::written;
  std::string text;  ///< The formula as written, or a few words on where the rule is from.
  Location where;
  std::shared_ptr<const RuleBody> body;
  std::vector<Trigger> triggers;
  /// Of a `separate` statement: the outputs that its formula keeps apart, in the order written.
  std::vector<std::string> vehicles;
};

/// The names of the signals, variables and latches that stand in the rule itself.
std::set<std::string_view> names_in(const Rule& rule);

}  // namespace shieldsynth
