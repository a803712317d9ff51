// What a shield that resumes may answer. It lists every value that the observers' registers can
// have, under any letters and restarts, and plays each game on that list.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "plain/solver.hpp"

namespace shieldsynth::plain {

struct RestartMemory {
  int registers = 0;
  bool failed = false;  ///< The last step's restart.
  Memory whole;         ///< After a failure, only what it has `recalled` counts.
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const RestartMemory&) const = default;
};

struct RestartChoice : Choice {
  bool restarts = false;
  bool fails = false;
  std::vector<int> safe;  ///< If it fails: all that is not wrong for the fallback rules.
};

class RestartSolver {
 public:
  /// The rules must be realizable, and the assumptions sound. Throws `TooLarge`.
  RestartSolver(const Specification& specification, Kind kind, const Options& options);

  /// `ok` or `no_bound`.
  [[nodiscard]] Status status() const { return solver_->status(); }
  [[nodiscard]] const Letters& letters() const { return arena_->letters; }
  [[nodiscard]] std::vector<std::string> fallback_names() const { return fallback_names_; }
  [[nodiscard]] std::optional<unsigned> l() const { return solver_->l(); }

  [[nodiscard]] RestartMemory initial() const { return {.whole = solver_->initial()}; }
  [[nodiscard]] RestartChoice choice(const RestartMemory& memory, int input, int output) const;
  [[nodiscard]] RestartMemory after(const RestartMemory& memory, int input, int output,
                                    int corrected) const;

 private:
  struct Listing;
  /// The memory from which a step is taken, once any restart is tried.
  [[nodiscard]] RestartMemory tried(const RestartMemory& memory, int input) const;
  [[nodiscard]] bool is_breach(const RestartMemory& memory, int input) const;

  std::shared_ptr<const Listing> listing_;
  std::vector<std::string> fallback_names_;
  std::map<int, int> entries_;  ///< By registers that a restart may find: its root in the arena.
  std::unique_ptr<Arena> arena_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace shieldsynth::plain
