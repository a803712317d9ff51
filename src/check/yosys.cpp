#include "yosys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <filesystem>
#include <sstream>

#include "process.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::check {
namespace {

constexpr std::string_view kYosysInput = "/dev/stdin";

/// No pass here may choose a value for an `x`, as `opt` would. AIGER knows no clocks, so it is
/// checked first that each flip-flop is on the right one. Buffers keep two assignments to one net
/// apart until `check` has seen them.
std::string yosys_script(const PortOptions& options, bool system_verilog) {
  return fmt::format(
      "read_verilog {}{}; hierarchy -check -top {}; "
      "setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; "
      "proc -noopt; insbuf; check; flatten -wb; chformal -remove; memory_collect; memory_map; "
      "setundef -undriven -anyseq; opt_clean; "
      "select -assert-none t:$dlatch* t:$adlatch t:$sr; "
      "async2sync; dffunmap; simplemap; techmap; setundef -anyseq; "
      "select -assert-none t:$_DFF* i:{} %co:+[C] %d t:$_DFF_N* %u; "
      "check -assert; aigmap; write_aiger -symbols /dev/stdout",
      system_verilog ? "-sv " : "", kYosysInput, options.module, options.clock);
}

/// The line that Yosys names at the start of `message`, if it is in our file.
Location place_in(const Source& source, std::string_view message) {
  Location where{source.name};
  if (!message.starts_with(kYosysInput) || message.size() == kYosysInput.size()) return where;
  std::from_chars(message.begin() + kYosysInput.size() + 1, message.end(), where.line);
  std::size_t offset = 0;
  for (std::size_t line = 1; line < where.line && offset < source.text.size(); ++offset) {
    if (source.text[offset] == '\n') ++line;
  }
  offset = source.text.find_first_not_of(" \t", offset);
  return where.line == 0 || offset == std::string::npos ? where : source.locate(offset);
}

[[noreturn]] void report_failure(const Source& source, const PortOptions& options,
                                 const ProcessResult& result) {
  const auto says = [&](std::string_view text) {
    return result.err.find(text) != std::string::npos;
  };
  const auto refuse = [&](const std::string& message) {
    return Error(Status::error, message, {source.name});
  };
  if (result.signal == SIGKILL || says("std::bad_alloc")) {
    throw Error(Status::limit, "Yosys was killed or ran out of memory", {source.name});
  }
  if (says(fmt::format("Module `{}' not found", options.module))) {
    if (source.text.find(fmt::format("module {}_props", options.module)) != std::string::npos) {
      throw refuse(
          "this is the harness of assertions; the shield is the file that -o NAME.v writes");
    }
    throw refuse(fmt::format("the file has no module {}; name the shield's with --module",
                             in_quotes(options.module)));
  }
  if (says("selection is not empty: t:$dlatch")) {
    throw refuse("the module has a latch; only flip-flops can be verified");
  }
  if (says("selection is not empty: t:$_DFF")) {
    throw refuse(fmt::format(
        "the module has a register that the rising edge of the port {} does not clock; if the "
        "clock has another name, give it with --clock",
        in_quotes(options.clock)));
  }
  if (says("found logic loop")) throw refuse("the module has a combinational loop");
  std::istringstream lines(result.err);
  for (std::string line; std::getline(lines, line);) {
    constexpr std::string_view kMark = "ERROR: ";
    const std::size_t mark = line.find(kMark);
    if (mark == std::string::npos) continue;
    throw Error(Status::error,
                "Yosys cannot read the shield: " + printable(line.substr(mark + kMark.size())),
                place_in(source, line));
  }
  throw refuse(result.signal != 0 ? fmt::format("Yosys crashed with signal {}", result.signal)
                                  : fmt::format("Yosys failed with exit code {}", result.code));
}

}  // namespace

std::string verilog_as_aiger(const Source& source, const PortOptions& options,
                             const Context& context) {
  check_port_options(options);  // So the names in the script are plain identifiers.
  const std::filesystem::path path = std::filesystem::absolute(source.name);
  if (path.extension() == ".h" || path.extension() == ".py" || path.extension() == ".html") {
    throw Error(Status::error,
                "only Verilog and AIGER can be verified; --verify proves the circuit that the "
                "other formats are made from",
                {source.name});
  }
  const std::optional<std::string> yosys = find_program("yosys");
  if (!yosys) {
    throw Error(Status::error,
                "reading Verilog needs Yosys, which is not on the PATH; install it (on Debian and "
                "Ubuntu: sudo apt install yosys), or verify the shield as AIGER");
  }
  context.begin_stage("yosys");
  // It runs beside the file, so that an `include is found.
  ProcessResult result =
      run_process({*yosys, "-q", "-p", yosys_script(options, path.extension() == ".sv")},
                  path.parent_path(), source.text, context);
  if (result.err.find("multiple conflicting drivers") != std::string::npos) {
    throw Error(Status::error, "the module has a net with two drivers", {source.name});
  }
  if (result.code != 0 || result.signal != 0) report_failure(source, options, result);
  return std::move(result.out);
}

}  // namespace shieldsynth::check
