#include "shieldsynth/hdl/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "concurrent.hpp"
#include "design.hpp"
#include "design_aiger.hpp"
#include "preparation.hpp"
#include "shieldsynth/base/text.hpp"
#include "yosys.hpp"

namespace shieldsynth::hdl {
namespace {

/// The token that names the one module that no other uses.
std::size_t top_module(const Source& source, const Tokens& tokens) {
  std::map<std::string_view, std::size_t> unused;
  for (std::size_t n = 0; n < tokens.size(); ++n) {
    if (tokens[n] == "module" && tokens.is_name(n + 1)) unused.emplace(tokens[n + 1], n + 1);
  }
  for (std::size_t n = 0; n < tokens.size(); ++n) {
    const bool is_instance =
        tokens[n + 1] == "#" || (tokens.is_name(n + 1) && tokens.is(n + 2, " ( [ "));
    if (is_instance && !tokens.is(n - 1, " module : ")) unused.erase(tokens[n]);
  }
  if (unused.empty()) throw Error(Status::error, "the file has no module", source.locate(0));
  const auto [name, token] = *unused.begin();
  if (unused.size() > 1) {
    const std::string_view other = unused.rbegin()->first;
    throw Error(Status::error,
                fmt::format("no module uses {} or {}, so it is not clear which holds the rules; "
                            "give each a file of its own",
                            in_quotes(name), in_quotes(other)),
                source.locate(other));
  }
  if (name.starts_with('\\')) {
    throw Error(Status::error, "the module's name must be a plain identifier", source.locate(name));
  }
  return token;
}

/// A value of `--define` as Verilog writes it.
std::string verilog_number(const std::string& name, std::string_view given) {
  const std::string_view value = trimmed(given);
  const auto made_of = [](std::string_view text, std::string_view digits) {
    return !text.empty() && text[0] != '_' &&
           text.find_first_not_of(digits) == std::string_view::npos;
  };
  if (value == "true" || value == "false") return value == "true" ? "1" : "0";
  if (value.starts_with("0x") && made_of(value.substr(2), "0123456789abcdefABCDEF_")) {
    return fmt::format("{}'h{}", std::max<std::size_t>(32, 4 * (value.size() - 2)),
                       value.substr(2));
  }
  const std::string_view digits = value.substr(value.starts_with('-') ? 1 : 0);
  if (made_of(digits, "0123456789_")) {
    // A number with no size is only sure to have 32 bits.
    if (digits.size() < 10) return std::string(value);
    return fmt::format("{}{}'sd{}", value.starts_with('-') ? "-" : "", 4 * digits.size() + 1,
                       digits);
  }
  if (value.find('\'') != std::string_view::npos &&
      made_of(value, "0123456789abcdefABCDEF_'sShHoO")) {
    return std::string(value);
  }
  throw Error(Status::error,
              fmt::format("--define gives the parameter {} the value {}, which is no number",
                          in_quotes(name), in_quotes(value)));
}

/// The text with new defaults for the parameters of the module named at token `top`.
std::string with_parameters(const Source& source, const Tokens& tokens, std::size_t top,
                            const std::map<std::string, std::string>& values, Checker& checker) {
  std::string text;
  std::size_t copied = 0;
  bool declaring = false;
  for (std::size_t n = top; n < tokens.size() && tokens[n] != "endmodule"; ++n) {
    const bool opens_list = n == top + 1 && tokens[n] == "#";
    declaring =
        opens_list || tokens[n] == "parameter" || (declaring && !tokens.is(n, " ; localparam "));
    if (!declaring || tokens[n + 1] != "=") continue;
    const std::size_t end = tokens.find(n + 2, " , ; ");
    const auto value = values.find(std::string(tokens[n]));
    if (value != values.end() && end > n + 2) {
      const std::string_view old(tokens[n + 2].begin(), tokens[end - 1].end());
      const std::size_t start = old.data() - source.text.data();
      text.append(source.text, copied, start - copied)
          .append(verilog_number(value->first, value->second))
          .append(std::ranges::count(old, '\n'), '\n');
      copied = start + old.size();
      checker.parameters.push_back(value->first);
    }
    declaring = tokens[end] == ",";
    n = end;
  }
  return text.append(source.text, copied);
}

YosysRun parse_checker(const Source& source, const std::map<std::string, std::string>& values,
                       const Context& context, Checker& checker) {
  const Tokens tokens(source.text);
  const std::size_t top = top_module(source, tokens);
  checker.module = tokens[top];
  const std::string text = with_parameters(source, tokens, top, values, checker);
  try {
    return {source, prepared_for_yosys(text, Tokens(text)), checker.module, Reading::formal,
            context};
  } catch (const Error& error) {
    const Location& where = error.diagnostics().at(0).where;
    if (error.status() == Status::error && where.file == source.name) {
      refuse_concurrent_assertions(source, tokens, where.line);
    }
    throw;
  }
}

/// Puts the assertions in the order of the text, and notes their places.
void place_assertions(Design& design, const YosysRun& run, Checker& checker) {
  std::vector<std::pair<Location, Assertion>> placed;
  for (const Assertion& assertion : design.assertions) {
    design.logic.context().check();
    placed.emplace_back(run.locate_last(assertion.place, assertion.assumed ? "assume" : "assert"),
                        assertion);
  }
  std::ranges::stable_sort(placed, {}, [](const auto& entry) {
    return std::tuple(entry.first.file, entry.first.line, end_column(entry.second.place));
  });
  design.assertions.clear();
  for (const auto& [where, assertion] : placed) {
    (assertion.assumed ? checker.assumptions : checker.assertions).push_back(where);
    design.assertions.push_back(assertion);
  }
}

/// `$past` starts at 0, as `prev` does, and so does any other register with no power-on value.
void start_at_zero(Design& design, const YosysRun& run, Diagnostics& warnings) {
  const Wire* first = nullptr;
  for (const std::size_t index : registers_of_assertions(design)) {
    const Wire& wire = design.wire_of(design.registers[index].net);
    if (!design.registers[index].initial && wire.is_authors() && first == nullptr) first = &wire;
  }
  for (Register& held : design.registers) held.initial = held.initial.value_or(false);
  if (first == nullptr) return;
  warnings.push_back(
      {Severity::warning, run.locate(first->place),
       fmt::format("{} has no power-on value; it and any other such register start at 0",
                   in_quotes(first->plain_name()))});
}

}  // namespace

bool is_verilog(std::string_view text) {
  for (text = trimmed(text); text.starts_with("//") || text.starts_with("/*");) {
    const std::string_view mark = text[1] == '/' ? "\n" : "*/";
    const std::size_t end = text.find(mark, 2);
    if (end == std::string_view::npos) return false;
    text = trimmed(text.substr(end + mark.size()));
  }
  const std::string_view word = text.substr(0, text.find_first_of(" \t\n"));
  return word.starts_with('`') || word.starts_with("(*") ||
         is_among(word, " module package typedef ");
}

Checker read_checker(const Source& source, const std::string& clock,
                     const std::map<std::string, std::string>& values, const Context& context,
                     Diagnostics& warnings) {
  Checker checker;
  const YosysRun run = parse_checker(source, values, context, checker);
  for (const auto& [name, file] : run.included()) checker.included.push_back(file.name);
  try {
    Design design = read_design(run.rtlil(), clock, context);
    place_assertions(design, run, checker);
    if (checker.assertions.empty() && checker.assumptions.empty()) {
      throw Flaw{fmt::format("the module {} has no assert or assume, so it states no rules; to "
                             "verify a shield, give it with --shield",
                             in_quotes(checker.module)),
                 {}};
    }
    for (const Bit net : design.inputs) {
      if (design.name_of(net) != clock) continue;
      design.logic.set_source(
          net, design.logic.flaw({"an assertion reads the clock, which has no value in a step",
                                  design.wire_of(net).place}));
    }
    std::erase_if(design.inputs, [&](Bit net) { return design.name_of(net) == clock; });
    start_at_zero(design, run, warnings);
    checker.circuit = parse_aiger(source.name, checker_aiger(design), context);
  } catch (const Flaw& flaw) {
    throw Error(Status::error, flaw.message, run.locate(flaw.place));
  }
  for (Aiger::Entry& input : checker.circuit.inputs) input.line = 0;
  return checker;
}

}  // namespace shieldsynth::hdl
