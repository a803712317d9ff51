#include "rtlil.hpp"

#include <algorithm>
#include <charconv>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {

void RtlilReader::advance() {
  attributes_ = {};
  while (!rest_.empty()) {
    whole_line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), whole_line_.size() + 1));
    line_ = trimmed(whole_line_);
    if (line_.empty()) continue;
    keyword_ = word();
    if (keyword_ != "attribute") return;
    const std::string_view name = word();
    if (name == "\\src" && line_.size() > 1) attributes_.place = line_.substr(1, line_.size() - 2);
    if (name == "\\full_case") attributes_.full_case = true;
    if (name == "\\parallel_case") attributes_.parallel_case = true;
    if (name == "\\nosync") attributes_.temporary = true;
  }
  keyword_ = line_ = {};
}

void RtlilReader::fail() const {
  throw Flaw{"this version of Yosys prints what shieldsynth cannot read: " +
                 in_quotes(trimmed(whole_line_)),
             attributes_.place};
}

std::string_view RtlilReader::word() {
  if (line_.empty()) fail();
  const std::string_view first = line_.substr(0, line_.find(' '));
  line_.remove_prefix(first.size());
  while (line_.starts_with(' ')) line_.remove_prefix(1);
  return first;
}

std::int64_t RtlilReader::number_in(std::string_view text) const {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end()) fail();
  return value;
}

std::int64_t RtlilReader::number() { return number_in(word()); }

Word RtlilReader::constant(std::string_view text) const {
  Word bits;
  const std::size_t mark = text.find('\'');
  if (mark == std::string_view::npos) {
    const auto value = static_cast<std::uint32_t>(number_in(text));
    for (unsigned n = 0; n < 32; ++n) bits.push_back((value >> n) & 1U);
    return bits;
  }
  std::string_view digits = text.substr(mark + 1);
  if (digits.starts_with('s')) digits.remove_prefix(1);
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    bits.push_back(*digit == '0'   ? kZero
                   : *digit == '1' ? kOne
                   : *digit == '-' ? kAnyBit
                                   : kUnknown);
  }
  bits.resize(number_in(text.substr(0, mark)), kUnknown);  // A word that is all x has one digit.
  return bits;
}

Word RtlilReader::slice(std::string_view name) {
  const auto wire = wires_.find(name);
  if (wire == wires_.end()) fail();
  std::size_t low = 0;
  std::size_t end = wire->second.width;
  if (line_.starts_with('[')) {
    std::string_view range = word();
    range = range.substr(1, range.size() - 2);
    const std::size_t colon = range.find(':');
    end = number_in(range.substr(0, colon)) + 1;
    low = colon == std::string_view::npos ? end - 1 : number_in(range.substr(colon + 1));
    if (end > wire->second.width) fail();
  }
  Word bits;
  for (std::size_t n = low; n < end; ++n) {
    bits.push_back(wire->second.first + static_cast<Bit>(2 * n));
  }
  return bits;
}

Word RtlilReader::signal() {
  const std::string_view first = word();
  if (first[0] == '\\' || first[0] == '$') return slice(first);
  if (first != "{") return constant(first);
  Word bits;
  while (!line_.starts_with('}')) {
    const Word part = signal();
    bits.insert(bits.end(), part.rbegin(), part.rend());
  }
  word();
  std::ranges::reverse(bits);
  return bits;
}

}  // namespace shieldsynth::hdl
