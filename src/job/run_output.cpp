#include "run_output.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/html.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {
namespace {

enum class Field : std::uint8_t { extra, design, corrected, flag, reason };

struct RunColumn {
  TraceColumn column;
  Field field;
  std::size_t index = 0;  ///< Of the signal, of the flag, or of the cell in the trace's row.
};

/// None for a page.
std::optional<TraceFormat> trace_format(const std::string& format) {
  const auto is = [&](std::string_view name) { return equal_ignoring_case(format, name); };
  if (is("csv")) return TraceFormat::csv;
  if (is("vcd")) return TraceFormat::vcd;
  if (is("table") || is("txt")) return TraceFormat::table;
  if (is("html")) return std::nullopt;
  throw Error(Status::error, "unknown output format " + in_quotes(format) +
                                 "; simulate writes .csv, .vcd, .html and .txt (a table)");
}

/// The trace's columns and then the shield's. An extra column with the name of one of the shield's
/// is left out, as it holds the answers of an earlier run.
std::vector<RunColumn> run_columns(const Shield& shield,
                                   const std::vector<TraceReader::Column>& given,
                                   const std::string& suffix) {
  const std::vector<Signal>& signals = shield.specification.signals;
  std::set<std::string> taken;
  for (const Signal& signal : signals) taken.insert(signal.name);
  std::set<std::string> answered;
  std::vector<RunColumn> answers;
  const auto answer = [&](std::string name, std::optional<SignalType> type, Field field,
                          std::size_t index = 0) {
    while (!taken.insert(name).second) name += '_';
    answered.insert(name);
    answers.push_back({{std::move(name), std::move(type)}, field, index});
  };
  for (std::size_t i = shield.circuit.input_count; i < signals.size(); ++i) {
    answer(signals[i].name + suffix, signals[i].type, Field::corrected, i);
  }
  for (std::size_t i = 0; i < shield.circuit.flags.size(); ++i) {
    const Flag& flag = shield.circuit.flags[i];
    answer(flag.name, SignalType{}, Field::flag, i);
    if (flag.role == Flag::Role::status && flag.name == kRecovering)
      answer("reason", std::nullopt, Field::reason);
  }

  std::vector<RunColumn> columns;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (const auto signal = given[i].signal) {
      columns.push_back({{signals[*signal].name, signals[*signal].type}, Field::design, *signal});
    } else if (!answered.contains(given[i].name)) {
      columns.push_back({{given[i].name, std::nullopt}, Field::extra, i});
    }
  }
  columns.insert(columns.end(), answers.begin(), answers.end());
  return columns;
}

TraceCell cell_of(const RunColumn& column, const SimulatedStep& step, CsvReader::Row row) {
  static const std::array<Bits, 2> kTruths{0, 1};
  switch (column.field) {
    case Field::extra:
      return {nullptr, column.index < row.size() ? row[column.index] : ""};
    case Field::design:
      return {&step.design[column.index]};
    case Field::corrected:
      return {&step.corrected[column.index]};
    case Field::flag:
      return {&kTruths[step.flags[column.index] ? 1 : 0]};
    case Field::reason:
      break;
  }
  return {nullptr, step.reason};
}

class StreamedRun final : public RunOutput {
 public:
  StreamedRun(const std::string& path, TraceFormat format, std::vector<RunColumn> columns)
      : file_{path, "", path.empty() ? nullptr : std::make_shared<OutputStream>(path)},
        columns_(std::move(columns)),
        cells_(columns_.size()) {
    // A table reads better with its one wide column last.
    if (format == TraceFormat::table) {
      const auto reason = std::ranges::find(columns_, Field::reason, &RunColumn::field);
      std::rotate(reason, reason + 1, columns_.end());
    }
    std::vector<TraceColumn> written;
    for (const RunColumn& column : columns_) written.push_back(column.column);
    writer_ = make_trace_writer(format, std::move(written), [this](std::string_view piece) {
      if (file_.begun) return file_.begun->write(piece);
      file_.content += piece;
    });
  }

  void write(const SimulatedStep& step, CsvReader::Row row) override {
    for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i] = cell_of(columns_[i], step, row);
    writer_->write(cells_);
  }

  OutputFile finish(const SimulationCounts& /*counts*/) override {
    writer_->finish();
    return std::move(file_);
  }

 private:
  OutputFile file_;
  std::vector<RunColumn> columns_;
  std::vector<TraceCell> cells_;
  std::unique_ptr<TraceWriter> writer_;
};

class RunPage final : public RunOutput {
 public:
  RunPage(std::string path, const Shield& shield, std::vector<RunColumn> columns,
          const std::string& suffix, const Context& context)
      : path_(std::move(path)), shield_(shield), context_(context), extras_(std::move(columns)) {
    options_.suffix = suffix;
    std::erase_if(extras_, [](const RunColumn& column) { return column.field != Field::extra; });
    for (const RunColumn& extra : extras_) run_.extras.push_back({extra.column.name});
  }

  void write(const SimulatedStep& step, CsvReader::Row row) override {
    if (run_.steps.size() == kMaxRecordedSteps) return;
    run_.steps.push_back(step);
    for (std::size_t i = 0; i < extras_.size(); ++i) {
      run_.extras[i].cells.emplace_back(cell_of(extras_[i], step, row).text);
    }
  }

  OutputFile finish(const SimulationCounts& counts) override {
    run_.counts = counts;
    return {path_, emit_run_html(shield_, run_, options_, context_)};
  }

 private:
  std::string path_;
  const Shield& shield_;
  Context context_;
  PortOptions options_;
  std::vector<RunColumn> extras_;
  RecordedRun run_;
};

}  // namespace

void check_run_format(const std::string& format) { trace_format(format); }

std::unique_ptr<RunOutput> open_run_output(const OutputRequest& request, const Shield& shield,
                                           const std::vector<TraceReader::Column>& given,
                                           const std::string& suffix, const Context& context) {
  std::vector<RunColumn> columns = run_columns(shield, given, suffix);
  if (const auto format = trace_format(request.format)) {
    return std::make_unique<StreamedRun>(request.path, *format, std::move(columns));
  }
  return std::make_unique<RunPage>(request.path, shield, std::move(columns), suffix, context);
}

}  // namespace shieldsynth
