// What C calls things, and which names it keeps for itself.
#pragma once

#include <string>
#include <string_view>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// The keywords of C and C++, and the macros of the compilers and of the commonest headers.
bool is_reserved_in_c(std::string_view name);

/// The smallest type that holds the signal's bits; past 64 of them, that of one word of its array.
std::string c_type(const SignalType& type);

}  // namespace shieldsynth
