#include "map_file.hpp"

#include <charconv>

namespace shieldsynth {

std::optional<std::int64_t> number_in_name(std::string_view name) {
  std::int32_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  if (std::to_string(number) != name) return std::nullopt;
  return number;
}

Map read_map_file(const Source& source, const Context&, Diagnostics&) {
  throw Error(Status::error, "maps cannot be read from files yet", {source.name});
}

}  // namespace shieldsynth
