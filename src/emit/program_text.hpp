// The pieces of text that the C, Python and HTML writers share.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"
#include "table_chain.hpp"

namespace shieldsynth {

/// `text` with each `@name@` of `slots` replaced. What is put in is not searched again.
std::string fill_slots(std::string_view text,
                       std::initializer_list<std::pair<std::string_view, std::string_view>> slots);

/// The items on as few lines of 100 columns as they fit, each line indented and ended. `separator`
/// follows every item but the last, less its last space at the end of a line.
std::string flowed(std::span<const std::string> items, std::string_view separator,
                   std::size_t indent);

/// `start` and `value` as a statement in a function's body, on lines that fit where that can be.
std::string c_statement(std::string_view start, std::string_view value);
std::string python_statement(std::string_view start, std::string_view value);
/// An expression, broken at spaces and inside brackets into lines that are indented and ended.
std::string folded(std::string_view expression, std::size_t indent);

/// `name`, with an `s` before it unless it starts with a letter.
std::string starting_with_letter(const std::string& name);

/// The entries as little-endian bytes in Base64.
std::string base64_of(const Table& table, const Context& context);

/// The names of a shield's arguments and results in a programming language.
struct SoftwareNames {
  std::vector<std::string> signals;
  std::vector<std::string> corrected;  ///< For each output, in order.
  std::vector<std::string> flags;
  std::vector<std::string> renamings;  ///< Lines for the header comment; or none.
};

/// Arguments and results are named apart, each from its own copy of `pool`. None starts with an
/// underscore, as both languages keep such names for themselves.
SoftwareNames software_names(const std::vector<Signal>& signals, const std::vector<Flag>& flags,
                             const PortOptions& options, const NamePool& pool);

}  // namespace shieldsynth
