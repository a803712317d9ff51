// When a session runs, and on which stack.

#include <fmt/format.h>
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <thread>

#include "buddy.hpp"

namespace shieldsynth::bdd {
namespace {

constexpr std::size_t kMostVariablesOnCallersStack = 1000;
constexpr std::size_t kStackBytesPerVariable = 1024;
constexpr std::size_t kMostVariables = (1U << 21U) - 1;
constexpr auto kPollTime = std::chrono::milliseconds(2);

/// The calling thread goes on checking the limits, since it alone reports progress.
void run_on_deep_stack(std::size_t bytes, const Context& context, std::atomic<bool>& cancelled,
                       const std::function<void()>& work) {
  std::packaged_task<void()> task(work);
  std::future<void> done = task.get_future();
  const auto start = [](void* argument) -> void* {
    (*static_cast<std::packaged_task<void()>*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (failure != 0) context.refuse("no thread could be started for the decision diagrams");
  try {
    while (done.wait_for(kPollTime) != std::future_status::ready) context.check();
  } catch (...) {
    cancelled = true;
    pthread_join(thread, nullptr);
    throw;
  }
  pthread_join(thread, nullptr);
  done.get();
}

}  // namespace

void run(std::size_t variables, const Context& context, const std::function<void(Session&)>& work) {
  if (variables > kMostVariables) {
    throw TooLarge(fmt::format("the decision diagrams need {} variables, and at most {} fit",
                               variables, kMostVariables));
  }
  static std::mutex turn;
  std::unique_lock lock(turn, std::defer_lock);
  while (!lock.try_lock()) {
    context.check();
    std::this_thread::sleep_for(kPollTime);
  }
  std::atomic<bool> cancelled = false;
  const auto session = [&] { run_manager(variables, context, cancelled, work); };
  if (variables <= kMostVariablesOnCallersStack) {
    session();
  } else {
    constexpr std::size_t kBaseBytes = 8U << 20U;
    run_on_deep_stack(kBaseBytes + kStackBytesPerVariable * variables, context, cancelled, session);
  }
}

}  // namespace shieldsynth::bdd
