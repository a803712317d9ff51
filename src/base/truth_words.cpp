#include "shieldsynth/base/truth_words.hpp"

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::optional<bool> truth_of_word(std::string_view word) {
  constexpr std::string_view kWords[][2] = {
      {"0", "1"}, {"false", "true"}, {"no", "yes"},    {"off", "on"},      {"low", "high"},
      {"f", "t"}, {"n", "y"},        {"faux", "vrai"}, {"falsch", "wahr"}, {"0.0", "1.0"}};
  for (const auto& [no, yes] : kWords) {
    if (equal_ignoring_case(word, no)) return false;
    if (equal_ignoring_case(word, yes)) return true;
  }
  return std::nullopt;
}

}  // namespace shieldsynth
