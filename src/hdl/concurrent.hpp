// Tells the author of a concurrent assertion, which Yosys cannot read, what to write instead.
#pragma once

#include <cstddef>

#include "shieldsynth/base/source.hpp"
#include "tokens.hpp"

namespace shieldsynth::hdl {

/// Throws `Status::error` if such an assertion stands at `line`, where Yosys gave up. Notes give
/// each of the file's simple ones as a statement of our language.
void refuse_concurrent_assertions(const Source& source, const Tokens& tokens, std::size_t line);

}  // namespace shieldsynth::hdl
