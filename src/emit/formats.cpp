#include "shieldsynth/emit/formats.hpp"

#include <fmt/format.h>

#include <array>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/aiger.hpp"
#include "shieldsynth/emit/assertions.hpp"
#include "shieldsynth/emit/c_header.hpp"
#include "shieldsynth/emit/dot.hpp"
#include "shieldsynth/emit/hoa.hpp"
#include "shieldsynth/emit/html.hpp"
#include "shieldsynth/emit/python_module.hpp"
#include "shieldsynth/emit/verilog.hpp"
#include "shieldsynth/emit/vhdl.hpp"

namespace shieldsynth {

std::span<const Format> formats() {
  static constexpr std::array kFormats = {
      Format{"v", "a Verilog module", emit_verilog},
      Format{"vhd", "a VHDL-2008 entity", emit_vhdl},
      Format{"sv", "a harness that asserts each rule on the Verilog module", emit_assertions},
      Format{"aag", "an AIGER circuit, as text", emit_aiger_text},
      Format{"aig", "an AIGER circuit, in binary", emit_aiger_binary},
      Format{"h", "a C header", emit_c_header},
      Format{"py", "a Python module", emit_python_module},
      Format{"hoa", "the minimal specification, as a HOA automaton", emit_hoa},
      Format{"dot", "the minimal specification, for Graphviz", emit_dot},
      Format{"html", "a page that shows the shield at work", emit_html},
  };
  return kFormats;
}

const Format& format_named(std::string_view extension) {
  std::vector<std::string> known;
  for (const Format& format : formats()) {
    if (equal_ignoring_case(extension, format.extension)) return format;
    known.push_back(fmt::format(".{}", format.extension));
  }
  throw Error(Status::error, fmt::format("unknown output format {}; the formats are {}",
                                         in_quotes(extension), listed(known)));
}

}  // namespace shieldsynth
