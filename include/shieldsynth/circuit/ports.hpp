// The port options, and the names that a shield's ports have in Verilog and AIGER.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/spec/specification.hpp"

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

/// Throws `Status::error` unless the module, clock and suffix make valid and distinct names, and
/// the registers have some way to start.
void check_port_options(const PortOptions& options);

/// Hands out distinct identifiers of letters, digits and underscores.
class NamePool {
 public:
  using IsReserved = bool (*)(std::string_view);

  /// With `vhdl`, letter case tells no names apart, and an underscore stands only between two
  /// letters or digits. `is_reserved` is then asked in small letters.
  enum class Spelling : std::uint8_t { c, vhdl };

  explicit NamePool(IsReserved is_reserved, Spelling spelling = Spelling::c)
      : is_reserved_(is_reserved), spelling_(spelling) {}

  [[nodiscard]] bool is_free(const std::string& name) const;
  /// `wanted` if it is free, else a free name much like it.
  std::string take(std::string_view wanted);
  /// Names for all of `wanted`. Those that need no change come first, so that they get none.
  std::vector<std::string> take_all(const std::vector<std::string>& wanted);
  /// A prefix, much like `wanted`, that starts no name taken so far.
  [[nodiscard]] std::string free_prefix(std::string wanted) const;

 private:
  [[nodiscard]] std::string key_of(std::string name) const;
  [[nodiscard]] bool is_well_formed(std::string_view name) const;
  [[nodiscard]] std::string mended(std::string_view wanted) const;

  IsReserved is_reserved_;
  Spelling spelling_;
  std::set<std::string> taken_;
  std::map<std::string, unsigned> last_numbers_;  ///< By the key of a name that was in demand.
};

/// True for the keywords of Verilog and SystemVerilog, and words that the usual tools claim.
bool is_verilog_keyword(std::string_view name);

struct PortNames {
  std::string reset;                   ///< Empty if there is none.
  std::vector<std::string> signals;    ///< By signal.
  std::vector<std::string> corrected;  ///< By signal; empty for an input.
  NamePool pool{is_verilog_keyword};   ///< Holds all the ports, for naming more.
  std::map<std::pair<Flag::Role, std::string>, std::string> flags;

  /// The port of the `Flag` with this role and name. Empty if the options leave it out.
  [[nodiscard]] std::string flag(Flag::Role role, const std::string& name) const;
};

/// The `Flag::name` of a rule's flag.
std::string rule_flag_name(std::string_view rule);

/// Each signal keeps its name, unless that is a keyword, is another port's or is no identifier.
/// Latches and the flags of rules do so too, and give way to the signals.
PortNames port_names(const Specification& specification, const PortOptions& options);

}  // namespace shieldsynth
