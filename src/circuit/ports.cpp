#include "shieldsynth/circuit/ports.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"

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

std::vector<std::string> fixed_ports(const PortOptions& options, bool has_assumptions) {
  std::vector<std::string> names;
  if (options.reset != Reset::none) names.push_back(reset_name(options.reset));
  if (options.enable) names.emplace_back("en");
  if (options.status) names.insert(names.end(), {"deviating", "recovering"});
  if (options.status && has_assumptions) names.emplace_back("assumption_broken");
  return names;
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

bool NamePool::is_free(const std::string& name) const {
  return is_identifier(name) && !taken_.contains(name) && !is_reserved_(name);
}

std::string NamePool::take(std::string_view wanted) {
  const std::string base = is_identifier(wanted) ? std::string(wanted) : as_identifier(wanted);
  std::string name = base;
  for (unsigned attempt = 1; !is_free(name); ++attempt) {
    name = fmt::format("{}_{}", as_identifier(base), attempt);
  }
  taken_.insert(name);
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
    wanted += '_';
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
}

PortNames port_names(const std::vector<Signal>& signals, const PortOptions& options,
                     bool has_assumptions) {
  check_port_options(options);
  PortNames names{.reset = reset_name(options.reset)};
  names.pool.take_all(fixed_ports(options, has_assumptions));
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
  return names;
}

}  // namespace shieldsynth
