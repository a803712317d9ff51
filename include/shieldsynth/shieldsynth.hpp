// The stable interface of the library, and the only header that is installed. Later releases only
// add to it: new members come last, and their defaults change nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace shieldsynth::api {

/// Part of a specification that is in no file.
struct Text {
  std::string name;  ///< Stands for it in messages. Maps that it refers to are found from here.
  std::string content;
};

enum class Kind : std::uint8_t { admissible, k_stabilizing, permissive };
enum class Reset : std::uint8_t { sync, async, sync_low, async_low, none };
enum class Overlap : std::uint8_t { refuse, first, last };
enum class Engine : std::uint8_t { automatic, explicit_states, symbolic };

struct Progress {
  std::string stage;        ///< A noun, such as `monitor`. The stages may differ between releases.
  std::uint64_t done = 0;   ///< What the stage has made so far, or 0 if it does not count.
  std::uint64_t total = 0;  ///< What `done` will come to, or 0 if that is not known.
  double seconds = 0;       ///< Since the call began.
};

/// Called up to ten times a second, on the calling thread. To cancel the work it returns false, or
/// throws; what it throws reaches the caller.
using OnProgress = std::function<bool(const Progress&)>;

/// A shield in memory, which `emit` takes.
class Built;

/// The members from `kind` on are the options of the command line, but for `progress` and `keep`.
struct Request {
  std::vector<std::string> files;
  std::vector<Text> texts;
  std::vector<std::string> formats;  ///< The outputs wanted, by extension, such as `v` and `h`.

  Kind kind = Kind::admissible;
  std::optional<unsigned> max_k;
  std::map<std::string, std::string> defines;
  Overlap overlap = Overlap::refuse;
  std::vector<std::string> hoa_outputs;
  std::string module = "shield";
  std::string clock = "clk";
  std::string suffix = "_safe";
  Reset reset = Reset::sync;
  bool enable = false;
  bool status_ports = true;
  bool verify = false;
  unsigned threads = 0;                     ///< 0 for all.
  std::optional<double> timeout;            ///< In seconds.
  std::optional<std::uint64_t> max_memory;  ///< In resident bytes of the whole process.
  OnProgress progress;
  bool keep = false;  ///< Whether `synthesize` gives `Result::built`.
  /// A `kind` statement in the specification wins over `Kind::admissible`, unless this is set.
  bool force_kind = false;
  std::optional<bool> split;  ///< None to let the specification and its size decide.
  Engine engine = Engine::automatic;
  bool rule_flags = false;
  bool init = true;  ///< False for `--no-init`.
  bool predicates = false;
};

/// What a simulation runs on: one of `trace_file`, `trace_text` and `random_steps`.
struct Stimulus {
  std::optional<std::string> trace_file;
  std::optional<Text> trace_text;  ///< In CSV or VCD.
  std::optional<std::uint64_t> random_steps;
  double error_rate = 0.05;
  std::uint64_t seed = 1;
  std::string scope;  ///< Where a VCD has the signals; empty to find it.
};

struct Result {
  /// As in the report: `ok`, `unrealizable`, `no-bound`, `refuted`, `error`, `limit` or `internal`.
  std::string status;
  std::optional<std::uint64_t> states;
  std::optional<std::uint64_t> k;
  std::optional<std::uint64_t> l;
  std::map<std::string, std::string> outputs;  ///< By format. Empty unless the status is `ok`.
  std::string summary;                         ///< The guarantee, or why there is none.
  std::string diagnostics;                     ///< Warnings and errors, as the program prints them.
  std::string report;                          ///< The JSON report.
  bool cancelled = false;          ///< By the request's `progress`. The status is then `limit`.
  std::vector<std::string> files;  ///< Those that were read, maps included.
  std::shared_ptr<Built> built;    ///< Null unless the request said `keep` and the status is `ok`.

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

/// Builds a shield. It writes and prints nothing, and each failure is a status, not an exception.
/// Several threads may call it at once.
Result synthesize(const Request& request);

/// Says whether the rules can be kept, why not, and what in them has no effect. It has no formats.
Result check(const Request& request);

/// Builds a shield and runs it. The formats are `csv`, `vcd`, `html` and `txt`, and the counts are
/// in the report.
Result simulate(const Request& request, const Stimulus& stimulus);

/// One more format of a shield, in `outputs`, with the ports of its request. The request's limits
/// apply anew. Calls on one shield take turns.
Result emit(Built& built, const std::string& format, const OnProgress& progress = {});

/// Such as `1.1.0`.
std::string version();

}  // namespace shieldsynth::api
