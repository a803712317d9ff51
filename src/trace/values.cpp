#include "shieldsynth/trace/values.hpp"

namespace shieldsynth {

std::string value_text(const SignalType& type, Code code) {
  if (type.kind == TypeKind::boolean) return code != 0 ? "1" : "0";
  return type.text(code);
}

}  // namespace shieldsynth
