#include "process.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <memory>
#include <sstream>
#include <thread>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::chrono::milliseconds kPollInterval{3};
constexpr int kCannotStart = 127;

[[noreturn]] void fail_to(std::string_view what) {
  throw Error(Status::error, fmt::format("cannot {}: {}", what, std::strerror(errno)));
}

class NamelessFile {
 public:
  explicit NamelessFile(std::string_view content = "") : file_(std::tmpfile()) {
    if (!file_ || std::fwrite(content.data(), 1, content.size(), file_.get()) != content.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      fail_to("write a temporary file");
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }
  [[nodiscard]] std::string content() const {
    std::string text;
    std::array<char, 65536> piece{};
    while (true) {
      const ssize_t got =
          pread(descriptor(), piece.data(), piece.size(), static_cast<off_t>(text.size()));
      if (got < 0) fail_to("read a temporary file");
      if (got == 0) return text;
      text.append(piece.data(), static_cast<std::size_t>(got));
    }
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

/// 0 where the system does not tell.
std::uint64_t resident_bytes_of(pid_t process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return resident * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

int wait_for(pid_t child, const Context& context) {
  int status = 0;
  while (true) {
    const pid_t ended = waitpid(child, &status, WNOHANG);
    if (ended == child) return status;
    if (ended < 0) fail_to("wait for a program");
    try {
      context.check();
      context.reserve(resident_bytes_of(child));
    } catch (...) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw;
    }
    std::this_thread::sleep_for(kPollInterval);
  }
}

}  // namespace

std::optional<std::string> find_program(std::string_view name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code ignored;
    const auto file = std::filesystem::absolute(std::filesystem::path(folder) / name, ignored);
    if (std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0) {
      return file;
    }
  }
  return std::nullopt;
}

ProcessResult run_process(const std::vector<std::string>& command, const std::string& folder,
                          std::string_view input, const Context& context) {
  const NamelessFile in(input);
  const NamelessFile out;
  const NamelessFile err;
  const std::array descriptors{in.descriptor(), out.descriptor(), err.descriptor()};
  std::vector<std::string> words = command;
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const pid_t child = fork();
  if (child < 0) fail_to("start " + command[0]);
  if (child == 0) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // It must not outlive a run that is killed.
#endif
    for (int stream = 0; stream < 3; ++stream) {
      if (dup2(descriptors[stream], stream) < 0) _exit(kCannotStart);
    }
    if (chdir(folder.c_str()) == 0) execv(arguments[0], arguments.data());
    _exit(kCannotStart);
  }
  const int status = wait_for(child, context);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          out.content(), err.content()};
}

}  // namespace shieldsynth::hdl
