// The rows of bench/data/expected.tsv.
#pragma once

#include <string>
#include <vector>

#include "support/scratch.hpp"

namespace shieldsynth::test {

/// The figures are as the table spells them, such as `null`, `none` and `unrealizable`.
struct ExpectedRow {
  std::string group;
  std::string name;
  std::string states;
  std::string k;
  std::string l;
  std::string k_stabilizing;
  std::vector<std::string> files;  ///< Whole paths.
};

/// The rows whose files are there. The others are reported as skipped. Packed files are unpacked
/// into `scratch`.
std::vector<ExpectedRow> expected_rows(const Scratch& scratch);

}  // namespace shieldsynth::test
