// How names, values, types and lists are spelled in Python.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

bool is_reserved_in_python(std::string_view name);

std::string python_string(std::string_view text);
/// A named value: a number if its name is one, and else a string.
std::string python_value(const std::string& name);
std::string python_type(const SignalType& type);
/// The values of an integer or of `bits`.
std::string python_range(const SignalType& type);

/// `open`, the items and `close`: on one line if that fits, else with the items on their own lines.
std::string bracketed(std::size_t indent, const std::string& open,
                      std::span<const std::string> items, std::string_view separator,
                      std::string_view close);
/// The same for a tuple, between `before` and `after`.
std::string python_tuple(std::size_t indent, const std::string& before,
                         std::vector<std::string> items, const std::string& after = "");

}  // namespace shieldsynth
