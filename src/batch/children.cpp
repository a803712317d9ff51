#include "shieldsynth/batch/children.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <csignal>
#include <cstring>
#include <list>
#include <system_error>

#include "shieldsynth/base/diagnostics.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/output_files.hpp"

namespace shieldsynth {
namespace {

constexpr int kWatchMilliseconds = 20;
// A child that notices its limit by itself can tell more than one that is killed.
constexpr double kTimeGraceSeconds = 0.5;
constexpr double kMemoryGraceSeconds = 0.05;

/// Sends each part as its size and its bytes. The exit code tells whether all were sent.
[[noreturn]] void be_child(int pipe, pid_t parent,
                           const std::function<std::vector<std::string>()>& work) noexcept {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) _exit(1);
  // Ctrl-C is left to the parent, which would else take its children's deaths for results.
  std::signal(SIGTERM, SIG_DFL);
  for (const std::string& part : work()) {
    const std::size_t size = part.size();
    const std::string_view header(reinterpret_cast<const char*>(&size), sizeof size);
    if (!write_all(pipe, header) || !write_all(pipe, part)) _exit(1);
  }
  _exit(0);
}

std::vector<std::string> split_parts(std::string_view bytes) {
  std::vector<std::string> parts;
  for (std::size_t size = 0; bytes.size() >= sizeof size;
       bytes.remove_prefix(parts.back().size())) {
    std::memcpy(&size, bytes.data(), sizeof size);
    bytes.remove_prefix(sizeof size);
    parts.emplace_back(bytes.substr(0, size));
  }
  return parts;
}

class Child {
 public:
  /// Throws `std::system_error` if the system has no room for another process.
  Child(std::size_t task, const Limits& limits, double now,
        const std::function<std::vector<std::string>()>& work)
      : task_(task), limits_(limits), start_(now), within_memory_(now) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category());
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    const pid_t parent = getpid();
    id_ = fork();
    const int fault = errno;
    close(ends[id_ == 0 ? 0 : 1]);
    if (id_ == 0) be_child(ends[1], parent, work);
    pipe_ = ends[0];
    if (id_ > 0) return;
    close(pipe_);
    throw std::system_error(fault, std::generic_category());
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    close(pipe_);
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    reap();
  }

  [[nodiscard]] std::size_t task() const { return task_; }
  [[nodiscard]] pollfd request() const { return {pipe_, POLLIN, 0}; }

  /// Takes what is in the pipe. False once the child has ended.
  bool receive() {
    std::array<char, 1U << 16U> block;
    const ssize_t got = read(pipe_, block.data(), block.size());
    if (got > 0) received_.append(block.data(), static_cast<std::size_t>(got));
    return got > 0 || (got < 0 && errno == EINTR);
  }

  void enforce_limits(double now) {
    if (verdict_ || now < next_watch_) return;
    next_watch_ = now + kWatchMilliseconds / 1000.0;
    if (!limits_.bytes || resident_memory(id_) <= *limits_.bytes) within_memory_ = now;
    if (now - within_memory_ > kMemoryGraceSeconds) verdict_ = ChildEnd::Cause::out_of_memory;
    if (limits_.seconds && now - start_ > *limits_.seconds + kTimeGraceSeconds) {
      verdict_ = ChildEnd::Cause::out_of_time;
    }
    if (verdict_) kill(id_, SIGKILL);
  }

  ChildEnd finish(double now) {
    const int status = reap();
    ChildEnd end{.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0, .seconds = now - start_};
    if (status == 0) {
      end.parts = split_parts(received_);
    } else {
      const bool from_outside = end.signal == SIGKILL || end.signal == SIGTERM ||
                                end.signal == SIGINT || end.signal == SIGHUP ||
                                end.signal == SIGXCPU;
      end.cause =
          verdict_.value_or(from_outside ? ChildEnd::Cause::killed : ChildEnd::Cause::crashed);
    }
    return end;
  }

 private:
  int reap() {
    int status = -1;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

  std::size_t task_;
  Limits limits_;
  double start_;
  double within_memory_;  ///< When it was last seen to be.
  double next_watch_ = start_ + kWatchMilliseconds / 1000.0;
  pid_t id_ = 0;
  int pipe_ = -1;
  std::string received_;
  std::optional<ChildEnd::Cause> verdict_;
};

}  // namespace

void run_children(std::span<const Limits> limits, unsigned width, const Context& context,
                  const std::function<std::vector<std::string>(std::size_t)>& work,
                  const std::function<void(std::size_t, ChildEnd)>& done) {
  std::list<Child> running;
  for (std::size_t next = 0; next < limits.size() || !running.empty();) {
    try {
      for (; next < limits.size() && running.size() < width; ++next) {
        running.emplace_back(next, limits[next], context.seconds(), [&] { return work(next); });
      }
    } catch (const std::system_error& error) {
      // There may be room once another has ended.
      if (running.empty()) context.refuse("no process could start: " + error.code().message());
    }

    std::vector<pollfd> requests;
    requests.reserve(running.size());
    for (const Child& child : running) requests.push_back(child.request());
    poll(requests.data(), requests.size(), kWatchMilliseconds);
    context.check(next - running.size(), limits.size());

    auto child = running.begin();
    for (const pollfd& request : requests) {
      if (request.revents != 0 && !child->receive()) {
        done(child->task(), child->finish(context.seconds()));
        child = running.erase(child);
      } else {
        (child++)->enforce_limits(context.seconds());
      }
    }
  }
}

}  // namespace shieldsynth
