// What a reader makes of a file before the signals of all files are known.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/spec/load.hpp"

namespace shieldsynth {

struct RuleDraft {
  Rule rule;
  bool is_assumption = false;
  bool may_be_renamed = false;  ///< Its name is only that of its file.
};

struct Draft {
  std::vector<Signal> signals;  ///< In order of declaration.
  std::vector<RuleDraft> rules;
  std::vector<std::string> files;  ///< Those that it refers to.
  /// In order, the indices of the signals of which the file does not say who drives them.
  std::vector<std::size_t> undirected;
  std::vector<std::string> parameters;  ///< The defines that a Verilog module has taken.
};

/// A statement needs a signal to go one way.
struct DirectionDemand {
  std::string signal;
  Direction direction = Direction::input;
  Diagnostic error;
};

/// What the files of the language say together. The members are those of `Specification`.
struct SharedDraft {
  std::vector<ComputedVariable> variables;
  std::vector<FaultLatch> latches;
  std::vector<Goal> goals;
  std::vector<Goal> promises;
  std::vector<Preference> preferences;
  std::vector<std::string> priority;
  bool priority_in_order = false;  ///< The other outputs follow, as they are declared.
  std::optional<Kind> kind;
  bool split = false;
  bool resume = false;
  std::map<std::string, std::string> positions;  ///< By output: the input that it is `at`.
  std::vector<DirectionDemand> demands;
};

}  // namespace shieldsynth
