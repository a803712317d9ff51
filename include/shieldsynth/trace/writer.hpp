// Writes steps as an aligned table, as CSV or as VCD, a row at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

enum class TraceFormat : std::uint8_t {
  table,  ///< Starts with a column that counts the steps from 1.
  csv,
  vcd,  ///< Step n lasts from 10(n - 1) ns to 10n ns, and a clock rises in its middle.
};

struct TraceColumn {
  std::string name;
  std::optional<SignalType> type;  ///< None for a column of free text.
};

/// A column with a type reads `code`, and one without reads `text`.
struct TraceCell {
  const Bits* code = nullptr;
  std::string_view text;
};

/// Takes the next piece of a file.
using TextSink = std::function<void(std::string_view)>;

/// Its memory does not grow with the rows.
class TraceWriter {
 public:
  virtual ~TraceWriter() = default;
  /// One cell for each column.
  virtual void write(std::span<const TraceCell> row) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<TraceWriter> make_trace_writer(TraceFormat format, std::vector<TraceColumn> columns,
                                               TextSink sink);

/// "steps 3 to 5 repeat", of a trace that loops back from its last step to the index `start`.
std::string loop_text(std::size_t start, std::size_t steps);

/// A short trace, held whole and built a column at a time.
class Trace {
 public:
  explicit Trace(std::size_t steps) : steps_(steps) {}
  /// A column for each signal. As CSV, this is what `TraceReader` reads, whatever is added.
  Trace(std::span<const Signal> signals, std::span<const Values> letters);
  Trace(std::span<const Signal> signals, std::span<const Letter> letters);

  /// One code for each step. `SignalType{}` is the type of a flag.
  void add(std::string name, SignalType type, std::vector<Bits> codes);
  void add(std::string name, SignalType type, const std::vector<Code>& codes);
  /// The values that the signal with this index has in `letters`.
  void add(std::string name, SignalType type, std::span<const Letter> letters, std::size_t signal);
  void add(std::string name, SignalType type, std::span<const Values> letters, std::size_t signal);
  void add_text(std::string name, std::vector<std::string> texts);

  [[nodiscard]] std::string write(TraceFormat format) const;
  /// The table as part of a message: indented, with repeated rows and the middle of a long one
  /// left out. `lengths`, if any, say how many steps in a row each row stands for.
  [[nodiscard]] std::string excerpt(std::span<const std::uint64_t> lengths = {}) const;

 private:
  std::size_t steps_;
  std::vector<TraceColumn> columns_;
  std::vector<std::vector<Bits>> codes_;
  std::vector<std::vector<std::string>> texts_;
};

}  // namespace shieldsynth
