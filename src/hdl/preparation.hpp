// Edits a Verilog text so that each version of Yosys reads it as the standard means it.
#pragma once

#include <string>
#include <string_view>

#include "tokens.hpp"

namespace shieldsynth::hdl {

/// The tasks that only print or stop a simulation.
inline constexpr std::string_view kPrintingTasks =
    " $display $displayb $displayh $displayo $write $writeb $writeh $writeo $strobe $monitor "
    "$fdisplay $fwrite $fflush $info $warning $error $fatal $finish $stop $dumpfile $dumpvars ";

/// Every line keeps its number. Calls of `kPrintingTasks` go, since Yosys knows only some. An
/// index becomes x where it is out of range, if Yosys would drop its upper bits or ignore a write.
std::string prepared_for_yosys(std::string_view text, const Tokens& tokens);

}  // namespace shieldsynth::hdl
