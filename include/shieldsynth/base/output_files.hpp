// Writing several files so that either all of them change or none does.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace shieldsynth {

/// A file that is written a piece at a time. The pieces go to a copy beside the target, which is
/// removed unless it is committed. Symbolic links are followed. Standard output (`-`), devices and
/// pipes are written in place. Throws `Status::error`.
class OutputStream {
 public:
  explicit OutputStream(std::string path);
  OutputStream(const OutputStream&) = delete;
  OutputStream& operator=(const OutputStream&) = delete;
  ~OutputStream();

  void write(std::string_view piece);
  /// Writes what is buffered and closes the file. Nothing may be written after that.
  void close();
  /// Puts the closed copy in the target's place.
  void commit();
  /// Undoes a commit, where the file system has hard links to keep the former file by.
  void revert() noexcept;

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string staged_;  ///< Empty if there is no copy to remove.
  std::string former_;  ///< A second name for what the commit replaced.
  std::string buffer_;
  int descriptor_ = -1;
  bool replaces_ = false;
};

struct OutputFile {
  std::string path;  ///< `-` is standard output.
  std::string content;
  /// For a file too long to hold: the stream to `path` that has had all that precedes `content`.
  std::shared_ptr<OutputStream> begun;
};

/// Writes each file beside its target and renames them once all are complete. Those that are
/// written in place come after the others, and before any rename. Throws `Status::error`.
void write_files(const std::vector<OutputFile>& files,
                 const std::function<void()>& before_commit = {});

/// For a process about to end without unwinding: removes its copies, and stops every other thread
/// for good when it next makes or commits one.
void abandon_staged_files();

/// Removes the copies that killed processes left in `folder`. None may be writing there now.
void remove_staged_files(const std::string& folder);

/// False, with `errno` set, if not all of `text` could be written.
bool write_all(int descriptor, std::string_view text);

}  // namespace shieldsynth
