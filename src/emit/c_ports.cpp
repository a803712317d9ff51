#include "c_ports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "c_names.hpp"
#include "program_text.hpp"
#include "table_chain.hpp"

namespace shieldsynth {

CField::CField(const SignalType& type, std::string place, std::size_t limb)
    : type_(type),
      place_(type.width() > 64 ? fmt::format("{}[{}]", place, limb) : std::move(place)),
      width_(std::min(64U, type.width() - 64 * static_cast<unsigned>(limb))),
      is_signed_(type.is_signed() && type.width() <= 64) {}

std::string CField::declaration(const SignalType& type, const std::string& name) {
  if (type.real) return fmt::format("  double {};\n", name);
  if (type.width() <= 64) return fmt::format("  {} {};\n", c_type(type), name);
  return fmt::format("  uint64_t {}[{}]; /* {} bits, the lowest word first */\n", name,
                     (type.width() + 63) / 64, type.width());
}

bool CField::has_spare_bits() const {
  return type_.kind != TypeKind::boolean && width_ != 8 * bytes_for(type_.width());
}

std::string CField::code() const {
  if (type_.kind == TypeKind::boolean) return place_;
  if (width_ == 1) return place_ + (is_signed_ ? " < 0" : " != 0u");
  const std::uint64_t ones = UINT64_MAX >> (64 - width_);
  std::string plain = fmt::format("({}){}", c_word_type(width_), place_);
  if (!is_signed_) {
    if (!has_spare_bits()) return plain;
    return fmt::format("({0} > {1}u) ? {1}u : {2}", place_, ones, plain);
  }
  plain = fmt::format("{} & {:#x}u", plain, ones);
  if (!has_spare_bits()) return plain;
  return fmt::format("({0} > {1}) ? {1}u : ({0} < -{2}) ? {2}u : ({3})", place_, ones / 2,
                     ones / 2 + 1, plain);
}

std::string CField::overflow() const {
  if (!has_spare_bits()) return "";
  const std::uint64_t ones = UINT64_MAX >> (64 - width_);
  if (!is_signed_) return fmt::format("({} > {}u)", place_, ones);
  return fmt::format("({0} > {1}) || ({0} < -{2})", place_, ones / 2, ones / 2 + 1);
}

std::string CField::assignment(const Phrase& value) const {
  const std::string field = c_type(type_);
  std::string text = fmt::format("({}){}", field, value.closed());
  if (type_.kind == TypeKind::boolean) {
    text = value.text;
  } else if (width_ == 1) {
    text = fmt::format("({})({} ? {})", field, value.closed(), is_signed_ ? "-1 : 0" : "1u : 0u");
  } else if (is_signed_ && width_ != 32 && width_ != 64) {
    text = fmt::format("({0})((int{1}_t)({2} ^ {3}u) - {3})", field, width_ < 32 ? 32 : 64,
                       value.closed(), std::uint64_t{1} << (width_ - 1));
  }
  return c_statement(place_ + " =", text);
}

}  // namespace shieldsynth
