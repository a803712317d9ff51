#include "yosys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <csignal>
#include <filesystem>
#include <optional>
#include <sstream>
#include <utility>
#include <vector>

#include "process.hpp"
#include "shieldsynth/base/text.hpp"
#include "tokens.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::string_view kYosysInput = "/dev/stdin";
constexpr std::string_view kFileStart = "`file_push \"";
constexpr std::string_view kFileEnd = "`file_pop";
constexpr std::string_view kTextEnd = "\n-- END OF DUMP --\n";

std::string yosys_script(const std::string& module, Reading reading,
                         const std::filesystem::path& path) {
  const bool is_system_verilog =
      reading == Reading::formal ? path.extension() != ".v" : path.extension() == ".sv";
  return fmt::format(
      "tee -q -a /dev/stdout read_verilog -ppdump {}{}{}; hierarchy -check -top {}; "
      "setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; flatten -wb; "
      "tee -q -a /dev/stdout dump {}",
      reading == Reading::formal ? "-formal " : "", is_system_verilog ? "-sv " : "", kYosysInput,
      module, module);
}

/// The name in the mark at the start of `text`.
std::string_view marked_file(std::string_view text) {
  text.remove_prefix(kFileStart.size());
  return text.substr(0, text.find('"'));
}

struct PlaceRange {
  std::string_view file;
  std::array<std::size_t, 4> numbers{};  ///< The first line and column, and the last; or 0.
};

PlaceRange range_of(Place place) {
  place.remove_prefix(place.rfind('|') + 1);  // Flattening adds the places of instances.
  PlaceRange range{place.substr(0, place.rfind(':'))};
  const char* at = place.begin() + range.file.size();
  for (std::size_t& number : range.numbers) {
    if (at != place.end()) at = std::from_chars(at + 1, place.end(), number).ptr;
  }
  return range;
}

[[noreturn]] void report_failure(const YosysRun& run, const Source& source,
                                 const std::string& module, const ProcessResult& result) {
  const auto says = [&](std::string_view text) {
    return result.err.find(text) != std::string::npos;
  };
  const auto refuse = [&](const std::string& message) {
    return Error(Status::error, message, {source.name});
  };
  if (result.signal == SIGKILL || says("std::bad_alloc")) {
    throw Error(Status::limit, "Yosys was killed or ran out of memory", {source.name});
  }
  if (says(fmt::format("Module `{}' not found", module))) {
    if (source.text.find(fmt::format("module {}_props", module)) != std::string::npos) {
      throw refuse(
          "this is the harness of assertions; the shield is the file that -o NAME.v writes");
    }
    throw refuse(fmt::format("the file has no module {}; name the shield's with --module",
                             in_quotes(module)));
  }
  std::istringstream lines(result.err);
  for (std::string line; std::getline(lines, line);) {
    constexpr std::string_view kMark = "ERROR: ";
    const std::size_t mark = line.find(kMark);
    if (mark == std::string::npos) continue;
    const std::string_view place = std::string_view(line).substr(0, mark < 2 ? 0 : mark - 2);
    throw Error(Status::error,
                "Yosys cannot read the module: " + printable(line.substr(mark + kMark.size())),
                run.locate(place));
  }
  throw refuse(result.signal != 0 ? fmt::format("Yosys crashed with signal {}", result.signal)
                                  : fmt::format("Yosys failed with exit code {}", result.code));
}

}  // namespace

YosysRun::YosysRun(const Source& source, std::string_view text, const std::string& module,
                   Reading reading, const Context& context)
    : source_(source) {
  const std::optional<std::string> yosys = find_program("yosys");
  if (!yosys) {
    throw Error(Status::error,
                "reading Verilog needs Yosys, which is not on the PATH; install it (on Debian and "
                "Ubuntu: sudo apt install yosys), or give the circuit as AIGER");
  }
  context.begin_stage("yosys");
  // It runs beside the file, so that an `include is found.
  const std::filesystem::path path = std::filesystem::absolute(source.name);
  ProcessResult result = run_process({*yosys, "-q", "-p", yosys_script(module, reading, path)},
                                     path.parent_path(), text, context);
  output_ = std::move(result.out);
  read_included(context);
  if (result.code != 0) {  // Newer versions print an error only where `tee` sends it.
    const std::size_t text_end = output_.rfind(kTextEnd);
    result.err.append(output_, text_end == std::string::npos ? 0 : text_end);
  }
  if (result.code != 0 || result.signal != 0) report_failure(*this, source, module, result);
  if (rtlil().empty()) {
    throw Error(Status::error, fmt::format("the module {} has no body", in_quotes(module)),
                {source.name});
  }
}

std::string_view YosysRun::preprocessed() const {
  const std::string_view text = std::string_view(output_).substr(0, output_.rfind(kTextEnd));
  return text.substr(std::min(text.find(kFileStart), text.size()));
}

std::string_view YosysRun::rtlil() const {
  const std::size_t start = output_.find("\nmodule ", output_.rfind(kTextEnd));
  return std::string_view(output_).substr(std::min(start, output_.size()));
}

void YosysRun::read_included(const Context& context) {
  const std::string_view text = preprocessed();
  for (std::size_t at = 0; (at = text.find(kFileStart, at + 1)) != std::string_view::npos;) {
    const std::string_view name = marked_file(text.substr(at));
    const std::filesystem::path path = std::filesystem::path(source_.name).parent_path() / name;
    std::error_code ignored;
    if (included_.contains(name) || !std::filesystem::is_regular_file(path, ignored)) continue;
    included_.emplace(name, read_source(path, context));
  }
}

Location YosysRun::locate_line(std::string_view file, std::size_t line,
                               std::string_view sought) const {
  const auto found = included_.find(file);
  if (found == included_.end() && file != kYosysInput) return {source_.name};
  const Source& source = found == included_.end() ? source_ : found->second;
  std::string_view rest = source.text;
  for (std::size_t n = 1; n < line && !rest.empty(); ++n) {
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  rest = trimmed(rest.substr(0, rest.find('\n')));
  if (line == 0 || rest.empty()) return {source.name, line};
  const Tokens tokens(rest);
  for (std::size_t n = 0; n < tokens.size(); ++n) {
    if (tokens[n] == sought) return source.locate(tokens[n]);
  }
  return source.locate(rest.substr(0, 1));
}

std::size_t end_column(Place place) { return range_of(place).numbers[3]; }

Location YosysRun::locate(Place place) const {
  const PlaceRange range = range_of(place);
  return locate_line(range.file, range.numbers[0]);
}

Location YosysRun::locate_last(Place place, std::string_view word) const {
  // Older versions of Yosys let a statement start where the one before it ends.
  const PlaceRange range = range_of(place);
  for (std::size_t line = range.numbers[2]; line > range.numbers[0]; --line) {
    Location where = locate_line(range.file, line, word);
    if (where.length == word.size()) return where;
  }
  return locate_line(range.file, range.numbers[0], word);
}

Location YosysRun::locate_preprocessed(std::string_view part) const {
  std::vector<std::pair<std::string_view, std::size_t>> open;  // Files, and the line in each.
  for (std::string_view rest = preprocessed();;) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (part.data() < line.data() + line.size() || line.size() == rest.size()) break;
    rest.remove_prefix(line.size() + 1);
    if (const std::size_t mark = line.find(kFileStart); mark != std::string_view::npos) {
      open.emplace_back(marked_file(line.substr(mark)), 1);
    } else if (line.ends_with(kFileEnd) && open.size() > 1) {
      open.pop_back();
    } else if (!open.empty()) {
      ++open.back().second;
    }
  }
  return open.empty() ? Location{source_.name}
                      : locate_line(open.back().first, open.back().second, part);
}

}  // namespace shieldsynth::hdl
