// The table of output formats.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct Format {
  std::string_view extension;  ///< Without the dot; also the name that `--format` takes.
  std::string_view description;
  std::string (*emit)(const Shield&, const PortOptions&, const Context&);
};

std::span<const Format> formats();

/// The format with this extension, in any letter case. Throws `Status::error` if there is none.
const Format& format_named(std::string_view extension);

}  // namespace shieldsynth
