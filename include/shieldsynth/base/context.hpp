// The limits, threads, progress and stage times of one run.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

struct Limits {
  std::optional<double> seconds;
  std::optional<std::uint64_t> bytes;  ///< Of the whole process, resident.
  unsigned threads = 0;                ///< 0 for all that the process may use.
};

/// How large an automaton may grow. It counts no time, so it ends the same work on every machine.
struct Budget {
  std::size_t states = SIZE_MAX;
  std::size_t edges = SIZE_MAX;
};

struct Progress {
  std::string_view stage;
  std::size_t done = 0;   ///< What the stage has made so far, or 0 if it does not count.
  double seconds = 0;     ///< Since the run began.
  std::size_t total = 0;  ///< What `done` will come to, or 0 if that is not known.
};

/// The `digest_of` each file's bytes, by its path; empty for a file that was not read whole, and
/// unless the context keeps digests.
using FileDigests = std::map<std::string, std::string>;

/// Called a few times a second on the thread that made the context. It may throw to end the run.
using ProgressCallback = std::function<void(const Progress&)>;

/// A handle: copies share one clock and one set of limits.
class Context {
 public:
  explicit Context(const Limits& limits = {}, ProgressCallback progress = {});

  /// Starts the clock anew, on this thread, for more work on what a finished run has made. No other
  /// thread may be using the context.
  void restart(ProgressCallback progress) const;

  /// Ends the present stage's time and starts that of `stage`, a noun such as "monitor".
  void begin_stage(std::string_view stage) const;
  /// Throws `Status::limit` once time or memory has run out. Costs one reading of the clock, and
  /// may be called from any thread.
  void check(std::size_t done = 0, std::size_t total = 0) const;
  /// Which limit has run out by now, in words. Unlike `check`, it always looks at the memory.
  [[nodiscard]] std::optional<std::string> overrun() const;
  /// Throws `Status::limit` if `bytes` more would not fit. Call it before a large allocation.
  void reserve(std::uint64_t bytes) const;
  /// Throws `Status::limit` with `cause` and the name of the present stage.
  [[noreturn]] void refuse(std::string_view cause) const;

  /// Calls `work(begin, end)` on ranges that cover `[0, count)`, on several threads where `cost`,
  /// the rough number of nanoseconds an item takes, makes that pay. Checks the limits as it goes.
  void parallel_for(std::size_t count, std::size_t cost,
                    const std::function<void(std::size_t, std::size_t)>& work) const;

  /// Records that the run reads a file, so that no output replaces it and a batch sees it change.
  void note_input(const std::string& path) const;
  /// From now on, `note_content` takes digests, which costs a pass over each file.
  void keep_digests() const;
  void note_content(const std::string& path, std::string_view bytes) const;
  [[nodiscard]] FileDigests inputs() const;

  /// The same run, for work that is given up past `budget`.
  [[nodiscard]] Context within(const Budget& budget) const {
    Context narrower = *this;
    narrower.budget_ = budget;
    return narrower;
  }
  [[nodiscard]] const Budget& budget() const { return budget_; }

  [[nodiscard]] unsigned threads() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::string stage() const;
  /// The seconds spent in each stage so far, in the order in which they began.
  [[nodiscard]] std::vector<std::pair<std::string, double>> stage_seconds() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
  Budget budget_;
};

/// The result of `work`, or none if it is past a budget or a stated size. To run out of time or
/// memory is still an error.
template <class Work>
auto unless_too_large(const Context& context, Work&& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const Error& error) {
    if (error.status() != Status::limit || context.overrun()) throw;
    return std::nullopt;
  }
}

}  // namespace shieldsynth
