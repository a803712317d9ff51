// The port options, and the names that a shield's ports have in Verilog and AIGER.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

enum class Reset : std::uint8_t { sync, async, sync_low, async_low, none };

constexpr bool is_active_low(Reset reset) {
  return reset == Reset::sync_low || reset == Reset::async_low;
}
constexpr bool is_asynchronous(Reset reset) {
  return reset == Reset::async || reset == Reset::async_low;
}

struct PortOptions {
  std::string module = "shield";
  std::string clock = "clk";
  std::string suffix = "_safe";
  Reset reset = Reset::sync;
  bool enable = false;
  bool status = true;
  bool rule_flags = false;
  bool init = true;  ///< Whether registers have power-on values.
};

/// Throws `Status::error` unless the module, clock and suffix make valid and distinct names.
void check_port_options(const PortOptions& options);

/// Hands out distinct identifiers of letters, digits and underscores.
class NamePool {
 public:
  using IsReserved = bool (*)(std::string_view);

  explicit NamePool(IsReserved is_reserved) : is_reserved_(is_reserved) {}

  [[nodiscard]] bool is_free(const std::string& name) const;
  /// `wanted` if it is free, else a free name much like it.
  std::string take(std::string_view wanted);
  /// Names for all of `wanted`. Those that need no change come first, so that they get none.
  std::vector<std::string> take_all(const std::vector<std::string>& wanted);
  /// A prefix, much like `wanted`, that starts no name taken so far.
  [[nodiscard]] std::string free_prefix(std::string wanted) const;

 private:
  IsReserved is_reserved_;
  std::set<std::string> taken_;
};

/// True for the keywords of Verilog and SystemVerilog, and words that the usual tools claim.
bool is_verilog_keyword(std::string_view name);

struct PortNames {
  std::string reset;                   ///< Empty if there is none.
  std::vector<std::string> signals;    ///< By signal.
  std::vector<std::string> corrected;  ///< By signal; empty for an input.
  NamePool pool{is_verilog_keyword};   ///< Holds all the ports, for naming more.
};

/// Each signal keeps its name, unless that is a keyword, is another port's or is no identifier.
PortNames port_names(const std::vector<Signal>& signals, const PortOptions& options,
                     bool has_assumptions);

}  // namespace shieldsynth
