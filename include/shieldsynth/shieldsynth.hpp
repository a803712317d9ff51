// The stable interface of the library, and the only header that is installed. Later releases only
// add to it: new members come last, and their defaults change nothing.
#pragma once

#include <cstdint>
#include <map>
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

/// The members from `kind` on are the options of the command line.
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

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

/// Builds a shield. It writes and prints nothing, and each failure is a status, not an exception.
/// Several threads may call it at once.
Result synthesize(const Request& request);

/// Such as `1.0.0`.
std::string version();

}  // namespace shieldsynth::api
