#include "directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "preparation.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

/// Whether a tool or a flow may define this macro of its own accord.
bool is_tool_macro(std::string_view name) {
  constexpr std::array<std::string_view, 17> kParts{
      "YOSYS",      "SYNTHESIS", "SYNPLIFY", "SYNOPSYS", "SIMULAT", "VERILATOR",
      "ICARUS",     "IVERILOG",  "XILINX",   "VIVADO",   "ALTERA",  "QUARTUS",
      "MODEL_TECH", "MODELSIM",  "QUESTA",   "XCELIUM",  "CADENCE"};
  constexpr std::string_view kWords =
      " SYNTH SYN SIM VCS INCA NCSIM XSIM ISIM XST DC GENUS PRECISION ALDEC RIVIERA VCP LATTICE "
      "GOWIN VERIFIC SLANG SURELOG COCOTB CVER CVC DSIM SPYGLASS BLACKBOX SYSTEMVERILOG ";
  const std::string capitals = in_capitals(std::string(name));
  const auto has = [&](std::string_view part) { return capitals.find(part) != std::string::npos; };
  if (std::ranges::any_of(kParts, has)) return true;
  for (std::string_view rest = capitals; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find('_'));
    if (!word.empty() && is_among(word, kWords)) return true;
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
  }
  return capitals.starts_with("__");
}

/// Whether the tokens are whole statements that only print or assert, so that the circuit is the
/// same with and without them.
bool only_observes(const Tokens& tokens, std::size_t begin, std::size_t end) {
  if (begin >= end) return true;
  if (tokens[begin] == "`timescale") return end - begin <= 6;
  const bool follows_statement = tokens.is(begin - 1, " ; begin ") ||
                                 tokens[begin - 1].starts_with("end") || tokens[begin - 2] == ":" ||
                                 tokens[begin - 1].starts_with('`') ||
                                 tokens[begin - 2].starts_with('`');
  if (!follows_statement || tokens[begin] == "else" || !tokens.is(end - 1, " ; end ")) return false;
  int depth = 0;
  for (std::size_t n = begin; n < end && depth >= 0; n = tokens.after(n)) {
    depth += tokens[n] == "begin" ? 1 : tokens[n] == "end" ? -1 : 0;
    if (!tokens.is(n,
                   " always always_ff always_comb initial @ * ( begin end if else ; : assert "
                   "assume cover property ") &&
        !tokens.is(n, kPrintingTasks) && tokens[n + 1] != ":" && tokens[n - 1] != ":") {
      return false;
    }
  }
  return depth == 0 && tokens[end] != "else" && tokens[end + 1] != "else";
}

void find_conditionals(const Tokens& tokens, std::vector<Hazard>& hazards) {
  struct Conditional {
    std::size_t branch = 0;            ///< The first token of the present one.
    std::optional<std::size_t> macro;  ///< The first of a tool that it has asked about.
    bool matters = false;
  };
  std::vector<Conditional> open;
  for (std::size_t n = 0; n < tokens.size(); ++n) {
    if (tokens[n][0] != '`') continue;
    if (tokens.is(n, " `ifdef `ifndef ")) {
      open.emplace_back();
    } else if (open.empty() || !tokens.is(n, " `elsif `else `endif ")) {
      continue;
    } else if (open.back().macro && !only_observes(tokens, open.back().branch, n)) {
      open.back().matters = true;
    }
    Conditional& last = open.back();
    const bool asks = !tokens.is(n, " `else `endif ");
    const bool guards_include =
        tokens[n] == "`ifndef" && tokens[n + 2] == "`define" && tokens[n + 3] == tokens[n + 1] &&
        (tokens[n + 1].find("_V") != std::string_view::npos ||
         tokens[n + 1].find("_SV") != std::string_view::npos ||
         tokens[n + 1].find("_H") != std::string_view::npos || tokens[n + 1].starts_with("__"));
    if (asks && !guards_include && !last.macro && is_tool_macro(tokens[n + 1])) last.macro = n + 1;
    last.branch = n + (asks ? 2 : 1);
    if (tokens[n] != "`endif") continue;
    if (last.matters) {
      const std::string_view macro = tokens[last.macro.value()];
      hazards.push_back(
          {macro, fmt::format("only some tools define {}, so they read different "
                              "circuits here; the proof is of the one that Yosys reads",
                              in_quotes(macro))});
    }
    open.pop_back();
  }
}

void find_comments(const Tokens& tokens, std::vector<Hazard>& hazards) {
  std::optional<std::string_view> hiding;
  const auto end_hiding = [&](std::size_t end) {
    if (hiding && !only_observes(tokens, tokens.first_after(*hiding), end)) {
      hazards.push_back({*hiding,
                         "a simulator runs the text after this comment, and synthesis may "
                         "leave it out; the proof is of what Yosys reads"});
    }
    hiding.reset();
  };
  for (const std::string_view comment : tokens.comments()) {
    const std::string text = in_capitals(std::string(trimmed(comment.substr(2))));
    const std::string_view first = std::string_view(text).substr(0, text.find_first_of(" \t*"));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    const bool yosys_obeys = is_among(first, " SYNOPSYS SYNTHESIS ");
    if (first.empty() ||
        !(yosys_obeys || is_among(first,
                                  " PRAGMA CADENCE AMBIT XILINX ALTERA EXEMPLAR SYNPLIFY "
                                  "LATTICE RTL_SYNTHESIS TRANSLATE_OFF TRANSLATE_ON "))) {
      continue;
    }
    if (has("TRANSLATE_ON") || has("TRANSLATE ON") || has("SYNTHESIS_ON")) {
      end_hiding(tokens.first_after(comment));
    } else if (has("TRANSLATE_OFF") || has("TRANSLATE OFF") || has("SYNTHESIS_OFF")) {
      if (!hiding) hiding = comment;
    } else if (has("READ_COMMENTS_AS_HDL ON") ||
               (!yosys_obeys && (has("FULL_CASE") || has("PARALLEL_CASE")))) {
      hazards.push_back(
          {comment, "some synthesis tools obey this comment, and the proof does not"});
    }
  }
  end_hiding(tokens.size());
}

}  // namespace

std::vector<Hazard> directive_hazards(const Tokens& tokens) {
  std::vector<Hazard> hazards;
  find_conditionals(tokens, hazards);
  find_comments(tokens, hazards);
  return hazards;
}

}  // namespace shieldsynth::hdl
