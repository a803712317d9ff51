// The plain solver: what a shield of each kind may answer, with whole subsets and every letter.
// It is the tests' statement of the semantics, and shares no algorithm with the product.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "plain/ranks.hpp"
#include "shieldsynth/base/kind.hpp"

namespace shieldsynth::plain {

struct Options {
  bool only_maximal = false;  ///< Keep only the maximal members of the monitor's sets.
  /// `TooLarge` is thrown past this many states, or positions, times letters.
  std::size_t max_entries = SIZE_MAX;
};

enum class Mode : std::uint8_t { following, recovering, fail_safe, permissive, fallback };

/// All that a shield needs to remember. What its mode does not use is 0.
struct Memory {
  Mode mode = Mode::following;
  int set = 0;
  int state = 0;
  int fallback_state = 0;
  int recalled = 0;  ///< By the preferences.
  GoalMemory goals;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Memory&) const = default;
};

/// What a shield may do in one step.
struct Choice {
  std::vector<int> outputs;  ///< It may take any of these.
  bool allowed = false;      ///< The design's output is not wrong.
  bool recovering = false;
  bool assumption_broken = false;
  std::optional<bool> misstep;  ///< None once the shield has given up its monitor.
  std::optional<Key> key;       ///< Of the next position, if the outputs were chosen by it.
};

/// Keeps the outputs with the least cost, and returns that cost.
template <class Cost>
auto keep_least(std::vector<int>& outputs, Cost&& cost) {
  const auto& least = cost(std::ranges::min(outputs, {}, cost));
  std::erase_if(outputs, [&](int output) { return cost(output) != least; });
  return least;
}

class Solver {
 public:
  /// The arena must outlive the solver.
  Solver(const Arena& arena, Kind kind, const Options& options = {});

  /// `ok`, `unrealizable`, `no_bound`, or `error` for unsound assumptions. The rest needs `ok`.
  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] std::optional<unsigned> l() const;
  /// The `k` of the shield that takes the first output of each choice.
  [[nodiscard]] std::optional<unsigned> k() const;
  /// The `k` of a shield whose keys right after a misstep have at most these `steps`.
  [[nodiscard]] std::optional<unsigned> k_for(int steps) const;

  [[nodiscard]] Memory initial(int root = 0) const;
  [[nodiscard]] Choice choice(const Memory& memory, int input, int output) const;
  /// `corrected` must be one of the choice's outputs.
  [[nodiscard]] Memory after(const Memory& memory, int input, int output, int corrected) const;

 private:
  /// The mode in which the step is answered.
  [[nodiscard]] Mode mode_of_step(const Memory& memory, int input, int output) const;
  [[nodiscard]] Monitor::Step monitor_step(const Memory& memory, int input, int output) const;

  const Arena& arena_;
  Kind kind_;
  Status status_ = Status::ok;
  std::optional<Game> game_;
  std::vector<Key> keys_;
};

}  // namespace shieldsynth::plain
