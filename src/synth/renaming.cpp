#include "renaming.hpp"

#include <cctype>

namespace shieldsynth {
namespace {

bool is_within_word(const std::string& text, std::size_t at) {
  const auto is_letter = [&](std::size_t i) {
    return std::isalnum(static_cast<unsigned char>(text[i])) != 0;
  };
  return at > 0 && at < text.size() && is_letter(at - 1) && is_letter(at);
}

}  // namespace

Renaming::Renaming(const Specification& from, const Specification& to) {
  const auto add_statements = [&](const auto& old_ones, const auto& new_ones) {
    for (std::size_t i = 0; i < old_ones.size(); ++i) {
      changes_.emplace(old_ones[i].name, new_ones[i].name);
      changes_.emplace(old_ones[i].name + ": " + old_ones[i].text,
                       new_ones[i].name + ": " + new_ones[i].text);
    }
  };
  for (std::size_t i = 0; i < from.signals.size(); ++i)
    changes_.emplace(from.signals[i].name, to.signals[i].name);
  for (std::size_t i = 0; i < from.variables.size(); ++i) {
    const ComputedVariable& old_one = from.variables[i];
    const ComputedVariable& new_one = to.variables[i];
    changes_.emplace(old_one.signal.name, new_one.signal.name);
    changes_.emplace(old_one.signal.name + " = " + old_one.text,
                     new_one.signal.name + " = " + new_one.text);
  }
  add_statements(from.rules, to.rules);
  add_statements(from.assumptions, to.assumptions);
  add_statements(from.goals, to.goals);
  add_statements(from.promises, to.promises);
  add_statements(from.preferences, to.preferences);
  changes_.erase("");
}

std::string Renaming::operator()(const std::string& text) const {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = std::string_view(text).substr(at);
    // From the greatest that could start the rest, so that the longest is met first.
    auto change = is_within_word(text, at) ? changes_.end() : changes_.lower_bound(rest);
    while (change != changes_.end() && change->first[0] == rest[0] &&
           (!rest.starts_with(change->first) || is_within_word(text, at + change->first.size()))) {
      ++change;
    }
    if (change == changes_.end() || change->first[0] != rest[0]) {
      result += text[at++];
    } else {
      result += change->second;
      at += change->first.size();
    }
  }
  return result;
}

}  // namespace shieldsynth
