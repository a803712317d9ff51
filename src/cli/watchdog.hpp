// Ends the program on Ctrl-C or at a limit, even where the work cannot look: in a read of standard
// input, a write to a full pipe, or a loop that does not check its context.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth::cli {

/// Throws once SIGINT, SIGTERM or SIGHUP has come, so that the work unwinds and cleans up.
void throw_if_interrupted();

/// If one of those signals has come, removes the staged files and dies of it.
void exit_if_interrupted();

/// Gives the work a moment to stop by itself, and then ends the process with no file changed. There
/// is one at a time.
class Watchdog {
 public:
  /// `at_limit` gets the cause, on the watchdog's thread, and must be quick. The process then
  /// exits.
  Watchdog(Context context, std::function<void(const std::string&)> at_limit);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// Lets the run end as it is. Does not return if the watchdog is already ending it.
  void stand_down();

 private:
  void watch();

  Context context_;
  std::function<void(const std::string&)> at_limit_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool stood_down_ = false;
  std::thread thread_;
};

}  // namespace shieldsynth::cli
