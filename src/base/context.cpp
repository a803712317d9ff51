#include "shieldsynth/base/context.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <thread>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {
namespace {

constexpr double kMemoryPollSeconds = 0.005;
constexpr double kProgressSeconds = 0.1;
constexpr std::size_t kChunkNanoseconds = 50'000;
/// The least work that repays starting a thread.
constexpr std::size_t kThreadNanoseconds = 250'000;

}  // namespace

struct Context::State {
  Limits limits;
  ProgressCallback progress;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::thread::id owner = std::this_thread::get_id();
  std::atomic<double> next_memory_poll = kMemoryPollSeconds;
  double next_progress = kProgressSeconds;

  std::mutex stages_mutex;
  std::vector<std::pair<std::string, double>> stages;
  std::size_t present_stage = 0;
  double stage_start = 0;

  std::mutex inputs_mutex;
  FileDigests inputs;
  std::atomic<bool> keeps_digests = false;
};

Context::Context(const Limits& limits, ProgressCallback progress)
    : state_(std::make_shared<State>()) {
  state_->limits = limits;
  if (limits.threads == 0) state_->limits.threads = available_threads();
  state_->progress = std::move(progress);
}

void Context::restart(ProgressCallback progress) const {
  state_->progress = std::move(progress);
  state_->start = std::chrono::steady_clock::now();
  state_->owner = std::this_thread::get_id();
  state_->next_memory_poll = kMemoryPollSeconds;
  state_->next_progress = kProgressSeconds;
  state_->stages.clear();
  state_->stage_start = 0;
}

unsigned Context::threads() const { return state_->limits.threads; }

double Context::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - state_->start).count();
}

void Context::begin_stage(std::string_view stage) const {
  check();
  const std::scoped_lock lock(state_->stages_mutex);
  auto& stages = state_->stages;
  const double now = seconds();
  if (!stages.empty()) stages[state_->present_stage].second += now - state_->stage_start;
  const auto found = std::ranges::find(stages, stage, &std::pair<std::string, double>::first);
  state_->present_stage = static_cast<std::size_t>(found - stages.begin());
  if (found == stages.end()) stages.emplace_back(stage, 0);
  state_->stage_start = now;
}

std::string Context::stage() const {
  const std::scoped_lock lock(state_->stages_mutex);
  return state_->stages.empty() ? "start" : state_->stages[state_->present_stage].first;
}

std::vector<std::pair<std::string, double>> Context::stage_seconds() const {
  const std::scoped_lock lock(state_->stages_mutex);
  auto stages = state_->stages;
  if (!stages.empty()) stages[state_->present_stage].second += seconds() - state_->stage_start;
  return stages;
}

void Context::refuse(std::string_view cause) const {
  throw Error(Status::limit, fmt::format("stopped in the {} stage: {}", stage(), cause));
}

void Context::note_input(const std::string& path) const {
  const std::scoped_lock lock(state_->inputs_mutex);
  state_->inputs.try_emplace(path);
}

void Context::keep_digests() const { state_->keeps_digests = true; }

void Context::note_content(const std::string& path, std::string_view bytes) const {
  if (!state_->keeps_digests) return;
  const std::string digest = digest_of(bytes);
  const std::scoped_lock lock(state_->inputs_mutex);
  if (std::string& known = state_->inputs[path]; known.empty()) known = digest;
}

FileDigests Context::inputs() const {
  const std::scoped_lock lock(state_->inputs_mutex);
  return state_->inputs;
}

std::optional<std::string> Context::overrun() const {
  const Limits& limits = state_->limits;
  if (limits.seconds && seconds() > *limits.seconds) {
    return fmt::format("the time limit of {:g} s ran out", *limits.seconds);
  }
  if (limits.bytes && resident_memory() > *limits.bytes) {
    return fmt::format("the memory limit of {} ran out", format_bytes(*limits.bytes));
  }
  return std::nullopt;
}

void Context::check(std::size_t done, std::size_t total) const {
  const Limits& limits = state_->limits;
  const double now = seconds();
  if ((limits.seconds && now > *limits.seconds) ||
      (limits.bytes && now > state_->next_memory_poll.load(std::memory_order_relaxed))) {
    state_->next_memory_poll.store(now + kMemoryPollSeconds, std::memory_order_relaxed);
    if (const std::optional<std::string> cause = overrun()) refuse(*cause);
  }
  if (state_->progress && std::this_thread::get_id() == state_->owner &&
      now > state_->next_progress) {
    state_->next_progress = now + kProgressSeconds;
    state_->progress({stage(), done, now, total});
  }
}

void Context::reserve(std::uint64_t bytes) const {
  constexpr std::uint64_t kWorthAsking = 1U << 20U;
  const auto& limit = state_->limits.bytes;
  if (!limit || bytes < kWorthAsking) return;
  if (const std::uint64_t needed = resident_memory() + bytes; needed > *limit) {
    refuse(fmt::format("it needs at least {}, past the memory limit of {}", format_bytes(needed),
                       format_bytes(*limit)));
  }
}

void Context::parallel_for(std::size_t count, std::size_t cost,
                           const std::function<void(std::size_t, std::size_t)>& work) const {
  const std::size_t chunk = kChunkNanoseconds / std::max<std::size_t>(cost, 1) + 1;
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    try {
      for (std::size_t begin = 0; (begin = next.fetch_add(chunk)) < count;) {
        work(begin, std::min(count, begin + chunk));
        check();
      }
    } catch (...) {
      next = count;
      throw;
    }
  };
  const std::size_t wanted =
      std::min({std::size_t{threads()}, count, count * cost / kThreadNanoseconds});
  std::vector<std::future<void>> helpers;
  for (std::size_t thread = 1; thread < wanted; ++thread) {
    // With both policies, a thread that cannot be started runs here instead.
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, drain));
  }
  drain();
  for (auto& helper : helpers) helper.get();
}

}  // namespace shieldsynth
