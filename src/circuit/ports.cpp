#include "shieldsynth/circuit/ports.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {
namespace {

/// Verilog promises tools only 1024 characters, and C fewer.
constexpr std::size_t kLongestName = 200;

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

bool is_identifier(std::string_view name) {
  return !name.empty() && name.size() <= kLongestName && (name[0] < '0' || name[0] > '9') &&
         std::ranges::all_of(name, is_name_character);
}

std::string as_identifier(std::string_view wanted) {
  std::string name;
  for (const char c : wanted.substr(0, kLongestName - 16)) {
    if (!is_utf8_continuation(c)) name += is_name_character(c) ? c : '_';
  }
  return is_identifier(name) ? name : "s" + name;
}

std::string reset_name(Reset reset) {
  if (reset == Reset::none) return "";
  return is_active_low(reset) ? "rst_n" : "rst";
}

std::vector<std::string> status_ports(const PortOptions& options, bool has_assumptions) {
  if (!options.status) return {};
  std::vector<std::string> names{std::string(kDeviating), std::string(kRecovering)};
  if (has_assumptions) names.emplace_back(kAssumptionBroken);
  return names;
}

std::vector<std::string> fixed_ports(const PortOptions& options, bool has_assumptions) {
  std::vector<std::string> names = status_ports(options, has_assumptions);
  if (options.reset != Reset::none) names.push_back(reset_name(options.reset));
  if (options.enable) names.emplace_back("en");
  return names;
}

void name_flags(const Specification& specification, const PortOptions& options, PortNames& names) {
  for (const std::string& name : status_ports(options, !specification.assumptions.empty())) {
    names.flags[{Flag::Role::status, name}] = name;
  }
  std::vector<std::string> wanted;
  for (const FaultLatch& latch : specification.latches) wanted.push_back(latch.name);
  if (options.rule_flags) {
    for (const Rule& rule : specification.rules) wanted.push_back(rule_flag_name(rule.name));
  }
  const std::vector<std::string> given = names.pool.take_all(wanted);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const Flag::Role role = i < specification.latches.size() ? Flag::Role::latch : Flag::Role::rule;
    names.flags[{role, wanted[i]}] = given[i];
  }
}

}  // namespace

bool is_verilog_keyword(std::string_view name) {
  constexpr std::string_view kKeywords =
      " accept_on alias always always_comb always_ff always_latch and assert assign assume"
      " automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex"
      " casez cell chandle checker class clocking cmos config const constraint context continue"
      " cover covergroup coverpoint cross deassign default defparam design disable dist do edge"
      " else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup"
      " endinterface endmodule endpackage endprimitive endprogram endproperty endsequence"
      " endspecify endtable endtask enum event eventually expect export extends extern final"
      " first_match for force foreach forever fork forkjoin function generate genvar global highz0"
      " highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include"
      " initial inout input inside instance int integer interconnect interface intersect join"
      " join_any join_none large let liblist library local localparam logic longint macromodule"
      " mailbox matches medium modport module nand negedge nettype new nexttime nmos nor"
      " noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge"
      " primitive priority process program property protected pull0 pull1 pulldown pullup"
      " pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real"
      " realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0"
      " rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence"
      " shortint shortreal showcancelled signed small soft solve specify specparam static std "
      "string"
      " strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table"
      " tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1"
      " triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use"
      " uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire"
      " with within wone wor wreal xnor xor ";
  return is_among(name, kKeywords);
}

std::string NamePool::key_of(std::string name) const {
  if (spelling_ == Spelling::c) return name;
  for (char& c : name) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return name;
}

bool NamePool::is_well_formed(std::string_view name) const {
  return is_identifier(name) &&
         (spelling_ == Spelling::c ||
          (!name.starts_with('_') && !name.ends_with('_') && name.find("__") == name.npos));
}

std::string NamePool::mended(std::string_view wanted) const {
  if (spelling_ == Spelling::c) return as_identifier(wanted);
  std::string name;
  for (const char c : as_identifier(wanted)) {
    if (c != '_' || (!name.empty() && name.back() != '_')) name += c;
  }
  if (name.ends_with('_')) name.pop_back();
  return is_identifier(name) ? name : "s" + name;
}

bool NamePool::is_free(const std::string& name) const {
  const std::string key = key_of(name);
  return is_well_formed(name) && !taken_.contains(key) && !is_reserved_(key);
}

std::string NamePool::take(std::string_view wanted) {
  std::string name = is_well_formed(wanted) ? std::string(wanted) : mended(wanted);
  if (!is_free(name)) {
    const std::string base = mended(name);
    unsigned& number = last_numbers_[key_of(base)];
    while (!is_free(name)) name = fmt::format("{}_{}", base, ++number);
  }
  taken_.insert(key_of(name));
  return name;
}

std::vector<std::string> NamePool::take_all(const std::vector<std::string>& wanted) {
  std::vector<std::string> names(wanted.size());
  for (const bool even_if_changed : {false, true}) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (names[i].empty() && (even_if_changed || is_free(wanted[i]))) names[i] = take(wanted[i]);
    }
  }
  return names;
}

std::string NamePool::free_prefix(std::string wanted) const {
  while (true) {
    const auto next = taken_.lower_bound(wanted);
    if (next == taken_.end() || !next->starts_with(wanted)) return wanted;
    wanted += spelling_ == Spelling::c ? "_" : "x_";
  }
}

void check_port_options(const PortOptions& options) {
  NamePool pool(is_verilog_keyword);
  pool.take_all(fixed_ports(options, true));
  for (const auto& [flag, name] :
       {std::pair{"--module", options.module}, std::pair{"--clock", options.clock}}) {
    if (pool.take(name) == name) continue;
    throw Error(Status::error,
                fmt::format("{} {} is not usable: a name takes letters, digits and underscores, "
                            "starts with no digit, and is no Verilog keyword or other port",
                            flag, in_quotes(name)));
  }
  if (options.suffix.empty() || !is_identifier("s" + options.suffix)) {
    throw Error(Status::error, fmt::format("--suffix {} is not usable: it takes one or more "
                                           "letters, digits and underscores",
                                           in_quotes(options.suffix)));
  }
  if (!options.init && options.reset == Reset::none) {
    throw Error(
        Status::error,
        "--no-init does not go with --reset none: the registers would have no way to start");
  }
}

std::string PortNames::flag(Flag::Role role, const std::string& name) const {
  const auto found = flags.find({role, name});
  return found == flags.end() ? "" : found->second;
}

std::string rule_flag_name(std::string_view rule) { return fmt::format("breaks_{}", rule); }

PortNames port_names(const Specification& specification, const PortOptions& options) {
  const std::vector<Signal>& signals = specification.signals;
  check_port_options(options);
  refuse_reals(signals, "hardware");
  PortNames names{.reset = reset_name(options.reset)};
  names.pool.take_all(fixed_ports(options, !specification.assumptions.empty()));
  names.pool.take_all({options.module, options.clock, options.module + "_props"});

  // A corrected output keeps its name before a signal that happens to be called the same.
  names.corrected.resize(signals.size());
  std::vector<std::string> wanted;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    wanted.push_back(signals[i].name);
    const std::string corrected = signals[i].name + options.suffix;
    if (signals[i].is_output() && names.pool.is_free(corrected)) {
      names.corrected[i] = names.pool.take(corrected);
    }
  }
  names.signals = names.pool.take_all(wanted);
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (signals[i].is_output() && names.corrected[i].empty()) {
      names.corrected[i] = names.pool.take(names.signals[i] + options.suffix);
    }
  }
  name_flags(specification, options, names);
  return names;
}

}  // namespace shieldsynth
