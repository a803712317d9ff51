#include "watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/output_files.hpp"

namespace shieldsynth::cli {
namespace {

constexpr std::chrono::milliseconds kWatchInterval{20};
constexpr double kGraceSeconds = 0.25;
constexpr suseconds_t kLastWordsMicroseconds = 300'000;
constexpr std::array kInterrupts = {SIGINT, SIGTERM, SIGHUP};

std::atomic<int> interrupt = 0;

/// A signal that was ignored from the start, as under nohup, stays so.
void handle_interrupts(void (*handler)(int)) {
  for (const int signal : kInterrupts) {
    if (std::signal(signal, handler) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace

void throw_if_interrupted() {
  if (interrupt != 0) throw Error(Status::limit, "interrupted");
}

void exit_if_interrupted() {
  const int signal = interrupt;
  if (signal == 0) return;
  abandon_staged_files();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  _exit(128 + signal);  // A container's first process cannot die of its own signal.
}

Watchdog::Watchdog(Context context, std::function<void(const std::string&)> at_limit)
    : context_(std::move(context)), at_limit_(std::move(at_limit)) {
  try {
    thread_ = std::thread([this] { watch(); });
  } catch (const std::system_error&) {
    return;  // The work still checks its own limits, and a signal ends it at once.
  }
  handle_interrupts([](int signal) { interrupt = signal; });
}

Watchdog::~Watchdog() {
  stand_down();
  if (thread_.joinable()) thread_.join();
  handle_interrupts(SIG_DFL);
}

void Watchdog::stand_down() {
  const std::scoped_lock lock(mutex_);
  stood_down_ = true;
  wake_.notify_one();
}

void Watchdog::watch() {
  std::unique_lock lock(mutex_);
  double last_fine = context_.seconds();
  while (!wake_.wait_for(lock, kWatchInterval, [this] { return stood_down_; })) {
    const std::optional<std::string> cause = context_.overrun();
    if (!cause && interrupt == 0) last_fine = context_.seconds();
    if (context_.seconds() - last_fine < kGraceSeconds) continue;
    exit_if_interrupted();
    abandon_staged_files();
    // The last words may go to the very pipe that the work is stuck on.
    std::signal(SIGALRM, [](int) { _exit(exit_code(Status::limit)); });
    const itimerval timer{.it_interval = {}, .it_value = {0, kLastWordsMicroseconds}};
    setitimer(ITIMER_REAL, &timer, nullptr);
    at_limit_(cause.value_or(""));
    _exit(exit_code(Status::limit));
  }
}

}  // namespace shieldsynth::cli
