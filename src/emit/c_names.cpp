#include "c_names.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"
#include "table_chain.hpp"

namespace shieldsynth {

bool is_reserved_in_c(std::string_view name) {
  constexpr std::string_view kWords =
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t"
      " char16_t char32_t class co_await co_return co_yield compl concept const const_cast"
      " consteval constexpr constinit continue decltype default delete do double dynamic_cast else"
      " enum explicit export extern false float for friend goto if inline int long mutable"
      " namespace new noexcept not not_eq nullptr operator or or_eq private protected public"
      " register reinterpret_cast requires restrict return short signed sizeof static"
      " static_assert static_cast struct switch template this thread_local throw true try typedef"
      " typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t"
      " while xor xor_eq BUFSIZ EOF INFINITY NAN NDEBUG NULL complex errno i386 linux noreturn"
      " stderr stdin stdout unix ";
  const auto starts = [&](auto... heads) { return (name.starts_with(heads) || ...); };
  const auto ends = [&](auto... tails) { return (name.ends_with(tails) || ...); };
  return is_among(name, kWords) || (starts("int", "uint") && ends("_t")) ||
         (starts("INT", "UINT", "SIZE_", "PTRDIFF_", "SIG_ATOMIC_", "WCHAR_", "WINT_") &&
          ends("_MIN", "_MAX", "_WIDTH"));
}

std::string c_type(const SignalType& type) {
  if (type.kind == TypeKind::boolean) return "bool";
  if (type.width() > 64) return "uint64_t";
  return fmt::format("{}int{}_t", type.is_signed() ? "" : "u", 8 * bytes_for(type.width()));
}

}  // namespace shieldsynth
