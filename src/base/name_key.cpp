#include "shieldsynth/base/name_key.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::string name_key(std::string_view name) {
  if (std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; })) return std::string(name);
  const auto plain_space = [](utf8proc_int32_t character, void* /*data*/) -> utf8proc_int32_t {
    return utf8proc_category(character) == UTF8PROC_CATEGORY_ZS ? ' ' : character;
  };
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size = utf8proc_map_custom(
      reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
      static_cast<utf8proc_ssize_t>(name.size()), &bytes,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE),
      plain_space, nullptr);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, &std::free);
  if (size < 0) return std::string(name);
  return std::string(
      trimmed({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)}));
}

}  // namespace shieldsynth
