// Tasks side by side, each in a process of its own, so that one that fails costs no other.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth {

struct ChildEnd {
  enum class Cause : std::uint8_t {
    finished,
    out_of_time,
    out_of_memory,
    killed,  ///< From outside, as by the kernel when the machine is out of memory.
    crashed,
  };

  Cause cause = Cause::finished;
  int signal = 0;                  ///< That ended it, if one did.
  std::vector<std::string> parts;  ///< What a finished task returned.
  double seconds = 0;
};

/// Calls `work(task)` for each task of `limits` in a forked process, `width` at a time, and then
/// `done(task, end)` in this one. A child that passes its limits and does not stop by itself is
/// killed. So are all children if this call throws or, on Linux, if this process dies.
void run_children(std::span<const Limits> limits, unsigned width, const Context& context,
                  const std::function<std::vector<std::string>(std::size_t)>& work,
                  const std::function<void(std::size_t, ChildEnd)>& done);

}  // namespace shieldsynth
