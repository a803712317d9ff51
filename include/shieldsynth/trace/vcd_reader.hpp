// Reads a simulator's Value Change Dump as steps, in memory that does not grow with them.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/text_stream.hpp"
#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// Whether a text that starts so is a dump.
bool is_vcd(std::string_view start);

struct VcdStep {
  Values values;             ///< By signal, as they were just before the edge.
  std::string time;          ///< Of the edge, in the `time_unit`.
  bool after_reset = false;  ///< There was a reset since the step before.
};

/// A step is a rising edge of the clock, out of reset and enabled, as the shield with these ports
/// has it. Throws `Error` with the place of the fault.
class VcdReader {
 public:
  /// Reads the declarations. `stream` must outlive the reader. An empty `scope` is found.
  VcdReader(TextStream& stream, std::vector<Signal> signals, const PortOptions& ports,
            const std::string& scope, const Context& context, Diagnostics& warnings);
  VcdReader(const VcdReader&) = delete;
  VcdReader& operator=(const VcdReader&) = delete;
  ~VcdReader();

  /// Such as `ps`; empty if the dump does not say.
  [[nodiscard]] const std::string& time_unit() const;
  /// Null at the end. A dump without any step is an error.
  const VcdStep* next();

 private:
  class Changes;
  std::unique_ptr<Changes> changes_;
};

}  // namespace shieldsynth
